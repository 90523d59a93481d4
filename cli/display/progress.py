"""One line on a terminal that shows how far a search or a listing has got."""

from __future__ import annotations

import os
import time
from typing import TYPE_CHECKING, Self

from cofactor.api.question import Watcher
from cofactor.common import defaults
from cofactor.common.numbers import plural
from cofactor.formats.output.sink import STDERR

from .console import say
from .stats import StatsPrinter

if TYPE_CHECKING:
    from cofactor.answers.answer import Answer
    from cofactor.answers.feed import Feed
    from cofactor.common.status import JobStatus
    from cofactor.coordinator.run.update import Update

    from .live import Bar


def clock(seconds: float) -> str:
    minutes, second = divmod(int(seconds), 60)
    hours, minute = divmod(minutes, 60)
    return f"{hours}:{minute:02}:{second:02}" if hours else f"{minute}:{second:02}"


class Progress(Watcher):
    """Draws on stderr if that is a terminal, and leaves nothing behind."""

    def __init__(self, stats: bool = False) -> None:
        self.log = StatsPrinter() if stats else None
        self._began = time.monotonic()
        self._next = self._began + defaults.PROGRESS_DELAY if os.isatty(STDERR) else float("inf")
        self._bar: Bar | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.clear()

    @property
    def _seconds(self) -> float:
        return time.monotonic() - self._began

    @property
    def is_due(self) -> bool:
        return time.monotonic() >= self._next

    def show_job(self, status: JobStatus) -> None:
        self._show_tasks(status, status.lower_bound, status.state == "done", status.seconds)

    def show_search(self, update: Update, answer: Answer | Feed) -> None:
        if not answer.complete:
            self._show_tasks(update, answer.tally.count, False, self._seconds)

    def show_step(self, share: float, text: str) -> None:
        self._show(share, text, clock(self._seconds))

    def note(self, text: str) -> None:
        self.clear()
        say(f"note: {text}")

    def clear(self) -> None:
        """Make way for other output."""
        if self._bar:
            bar, self._bar = self._bar, None
            bar.close()

    def _show_tasks(
        self, job: JobStatus | Update, found: int, is_all: bool, seconds: float
    ) -> None:
        self._show(
            job.progress,
            f"{'' if is_all else '>= '}{plural(found, 'solution')}",
            f"{job.tasks_done:,}/{job.tasks_done + job.tasks_open:,} tasks",
            plural(job.workers, "worker"),
            clock(seconds),
        )

    def _show(self, share: float, *facts: str) -> None:
        from .live import Bar

        self._bar = self._bar or Bar()
        self._bar.show(share, facts)
        self._next = time.monotonic() + defaults.PROGRESS_REFRESH
