"""A search in this process, on a plain stack of tasks: most jobs need nothing more."""

import signal
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from cofactor.common.graph import budget
from cofactor.common.tasks import ROOT, Fragment, HeadStart, Options, Task
from cofactor.worker.engines.factory import open_engine
from cofactor.worker.engines.shared_caches import SharedCache


@contextmanager
def interrupts_held() -> Iterator[None]:
    """Ctrl-C waits for the end of the block. Unlike a handler, a mask is this thread's own."""
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, [])
    try:
        signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)


class InlineSearch:
    """Keeps the same books as a commit to Redis does."""

    def __init__(self, plan: bytes, options: Options, cache: SharedCache | None = None) -> None:
        self._plan, self._options = plan, options
        self._core_left = options.core_bytes
        self._engine = open_engine(plan, options, cache)
        self._stack = [ROOT]  # each with its share of the whole job
        self._seen = {ROOT.id}
        self._current: Task | None = None
        self._fragments: list[Fragment] = []
        self._torn = False
        self._closed_share = self._progress = 0.0
        self.tasks_done = 0

    @property
    def tasks_open(self) -> int:
        return len(self._stack) + bool(self._current)

    @property
    def cache(self) -> tuple[int, int]:
        """Its bytes, and the most that it could get."""
        return self._engine.cache_bytes, self._engine.cache_capacity

    @property
    def statistics(self) -> dict[str, int]:
        return self._engine.statistics

    @property
    def progress(self) -> float:
        """It never falls."""
        if not self.tasks_open:
            return 1.0
        running = self._current.share * self._engine.share_done if self._current else 0
        self._progress = max(self._progress, min(self._closed_share + running, 0.999))
        return self._progress

    def run(self, seconds: float) -> bool:
        """Search for about so long. True if a task ended."""
        with self._step():
            if not self._current:
                self._current = self._stack.pop()
                self._engine.start(
                    self._current, self._core_left is not None and self._core_left <= 0
                )
            if due := self._engine.run(seconds):
                self._close()
            return due

    def hand_back(self) -> None:
        """End the running task, if there is one."""
        if self._current and not self._torn:
            with self._step():
                self._close()

    @property
    def unread_bytes(self) -> int:
        return sum(fragment.size for fragment in self._fragments)

    def take(self) -> list[Fragment]:
        fragments, self._fragments = self._fragments, []
        return fragments

    def head_start(self) -> HeadStart:
        """All that is left to do, after `hand_back`."""
        closed = self._seen - {task.id for task in self._stack}
        return HeadStart(
            self._plan,
            self._stack[::-1],
            list(closed),
            self._closed_share,
            self.tasks_done,
            self._core_left,
        )

    @contextmanager
    def _step(self) -> Iterator[None]:
        """Another thread may let Ctrl-C through the mask. An engine that it tore is not trusted."""
        with interrupts_held():
            self._torn = True
            yield
            self._torn = False

    def _close(self) -> None:
        assert self._current
        whole = self._current.share
        fragment, children = self._engine.hand_back()
        new = [replace(c, share=whole * c.share) for c in children if c.id not in self._seen]
        if not fragment.alone:
            self._seen.update(child.id for child in new)
            if self._core_left is not None:
                self._core_left -= budget.core_use(fragment, self._options)
        self._stack += reversed(new)
        self._fragments.append(fragment)
        self._current = None
        self.tasks_done += 1
        self._closed_share += max(0.0, whole - sum(child.share for child in new))
