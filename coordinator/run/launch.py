"""Runs one job for a caller who waits: in this process, on a temporary cluster, or on a named one.

Start-up is most of a small job's time, so redis, rq and asyncio are imported only once needed.
"""

from __future__ import annotations

import math
import time
from collections.abc import Generator, Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import replace
from importlib import import_module
from typing import TYPE_CHECKING

from cofactor.common import defaults
from cofactor.common.deadline import Deadline
from cofactor.common.errors import CofactorError, IncompleteError
from cofactor.common.formula import Formula
from cofactor.common.graph import budget
from cofactor.common.machine import usable_cores, usable_memory
from cofactor.common.tasks import Options
from cofactor.worker.engines.contract import Log
from cofactor.worker.engines.factory import make_plan
from cofactor.worker.engines.shared_caches import SharedCaches

from .inline import InlineSearch, interrupts_held
from .update import Update

if TYPE_CHECKING:
    from cofactor.coordinator.cluster.temporary import TemporaryCluster

__all__ = ["Update", "run_job"]

HAND_BACK_PER_OPENING = 12
"""Handing back takes up to so many times as long as opening the engine did."""


@contextmanager
def run_job(
    formula: Formula,
    options: Options,
    *,
    redis: str | None = None,
    workers: int | None = None,
    timeout: float | None = None,
    eager: bool = False,
    repeatable: bool = False,
    log: Log | None = None,
) -> Iterator[Iterator[Update]]:
    """Give a job's updates until it is done or time is out. Leaving the block stops it.

    Ctrl-C is raised after the updates with all that was found. An `eager` caller gets fragments
    early. With no `redis`, a `repeatable` job stays in this process, and unless it is eager it
    gives the same fragments in every run. `log` hears of the work done in this process.
    """
    options.warn_of_changes()
    deadline = math.inf if timeout is None else time.monotonic() + timeout
    with ExitStack() as cleanup:
        if redis:
            from .remote import RemoteRun, Submission

            if log:
                log("the workers of the server plan and search, and send no statistics")
            submission = Submission(formula, budget.for_job(options), eager)
            yield cleanup.enter_context(RemoteRun(redis, submission, deadline)).updates()
        else:
            workers = workers or usable_cores()
            alone = repeatable or (workers == 1 and not options.task_budget)
            # The size of the cache has a say in the order, so it may not follow the machine.
            is_fixed = repeatable and not options.memory
            usual = (
                defaults.FIXED_MEMORY
                if repeatable
                else budget.usual_memory(1 if alone else workers)
            )
            if alone and not (options.count_only or options.streamed):
                usual = min(usual, defaults.FIXED_MEMORY)
            options = replace(budget.for_job(options, workers), memory=options.memory or usual)
            run = InlineRun(formula, options, 0 if alone else workers, deadline, eager, cleanup)
            run.repeatable = repeatable
            run.log = log
            run.cache_limit = usable_memory() * 3 // 4 if is_fixed else None
            with closing(run.updates()) as updates:
                yield updates


class InlineRun:
    """Searches in this process while `workers` others start, and then hands the rest to them."""

    def __init__(
        self,
        formula: Formula,
        options: Options,
        workers: int,
        deadline: float,
        eager: bool,
        cleanup: ExitStack,
    ) -> None:
        self._formula, self._options, self._workers = formula, options, workers
        self._deadline, self._eager, self._cleanup = deadline, eager, cleanup
        self._began = time.monotonic()
        self._caches = cleanup.enter_context(closing(SharedCaches.create(workers, plans=1)))
        self._cluster: TemporaryCluster | None = None
        self.log: Log | None = None
        self.cache_limit: int | None = None
        """Bytes at which to give up, if the cache may be larger than the machine."""
        self.repeatable = False
        self._hand_back_seconds = 0.0

    def updates(self) -> Generator[Update, None, None]:
        try:
            plan = self._plan()
        except IncompleteError:
            return
        planned = time.monotonic()
        if planned >= self._deadline and (
            self.repeatable or planned - self._began > defaults.WRITE_GRACE / 4
        ):
            return
        search = InlineSearch(plan, self._options, self._caches.join(plan, self._options))
        self._hand_back_seconds = HAND_BACK_PER_OPENING * (time.monotonic() - planned)
        try:
            yield from self._search(search)
        except KeyboardInterrupt:
            search.hand_back()
            yield _report(search)._replace(interrupted=True)
            raise
        gives_up = time.monotonic() >= self._deadline and not self._has_time_to_hand_back()
        if not gives_up:
            search.hand_back()
        self._log_search(search)
        if not search.tasks_open or time.monotonic() >= self._deadline:
            yield _report(search)
            return
        cluster = self._start_cluster()
        yield _report(search)

        self._importer.join()
        from .remote import RemoteRun, Submission

        submission = Submission(
            self._formula, self._options, self._eager, head_start=search.head_start()
        )
        del search  # A cache of its own is the largest thing in this process.
        remote = RemoteRun(cluster.url, submission, self._deadline, cluster)
        yield from self._cleanup.enter_context(remote).updates()

    def _plan(self) -> bytes:
        left = self._deadline - time.monotonic()
        # A plan that was hurried gives another graph, so a repeatable run then has no time left.
        seconds = left if self.repeatable else left / 2
        return make_plan(self._formula, self._options, seconds, self.log, Deadline(left))

    def _log_search(self, search: InlineSearch) -> None:
        if not self.log:
            return
        end = f"left {search.tasks_open} tasks open" if search.tasks_open else "finished"
        self.log(f"search in this process: {end}")
        for name, value in search.statistics.items():
            if value:
                self.log(f"  {name}: {value}")

    def _search(self, search: InlineSearch) -> Iterator[Update]:
        """Until the job is done, time is out, or the workers should take over."""
        reported = time.monotonic()
        checkpoint = reported + defaults.FIRST_CHECKPOINT if self._eager else math.inf
        while True:
            ended = search.run(defaults.SLICE)
            now = time.monotonic()
            if not search.tasks_open or now >= self._deadline:
                return
            if self.cache_limit:
                self._check_cache(*search.cache, self.cache_limit)
            if self._workers:
                if ended and self._options.task_budget:
                    return
                if (
                    now - self._began >= defaults.INLINE_SECONDS
                    and self._has_time_to_hand_back()
                    and self._are_workers_ready()
                ):
                    return
            if now >= checkpoint and self._has_time_to_hand_back():
                search.hand_back()
            is_large = ended and search.unread_bytes > budget.fragment_bytes(self._options) // 2
            if is_large or now >= min(
                checkpoint, reported + defaults.UPDATE_INTERVAL - defaults.SLICE
            ):
                yield _report(search)
                reported = time.monotonic()
                if now >= checkpoint:
                    checkpoint = reported + min(now - self._began, defaults.INLINE_CHECKPOINT)

    def _has_time_to_hand_back(self) -> bool:
        """It cannot be cut short, and takes many seconds on millions of literals."""
        grace = max(defaults.WRITE_GRACE, (self._deadline - self._began) / 10)
        end = time.monotonic() + self._hand_back_seconds
        return self._hand_back_seconds <= grace or end <= self._deadline + grace

    def _check_cache(self, used: int, capacity: int, limit: int) -> None:
        # A cache that got less than it asked for acts as the whole one while it is this empty.
        is_cramped = capacity < budget.cache_bytes(self._options) and used >= capacity // 4
        if is_cramped or used > limit:
            raise CofactorError(
                "this machine is too small for the cache with which --seed, --offset and --shard "
                "give the same rows everywhere: give a --memory that fits, the same in every run"
            )

    def _are_workers_ready(self) -> bool:
        return self._start_cluster().is_ready() and not self._importer.is_alive()

    def _start_cluster(self) -> TemporaryCluster:
        if not self._cluster:
            from threading import Thread

            from cofactor.coordinator.cluster.temporary import TemporaryCluster

            self._cluster = self._cleanup.enter_context(TemporaryCluster())
            self._cluster.start(self._workers, self._caches.files)
            self._importer = Thread(target=import_module, args=[".remote", __package__])
            with interrupts_held():  # An import that no one waits for fails as Python exits.
                self._importer.start()
                self._cleanup.callback(self._importer.join)
        return self._cluster


def _report(search: InlineSearch) -> Update:
    return Update(search.take(), search.progress, search.tasks_done, search.tasks_open, 1)
