"""The coordinator: surveys each live job every second, and carries out what `recovery` decides."""

from __future__ import annotations

import asyncio
import logging
import signal
from contextlib import suppress
from typing import TYPE_CHECKING

from cofactor.common import defaults
from cofactor.common.errors import ServerError
from cofactor.common.numbers import brief
from cofactor.common.status import LIVE
from cofactor.common.store.jobs import JobStore, UnknownJobError
from cofactor.common.store.retry import at_start, persist_async
from cofactor.common.store.server import Server, UnreachableError
from cofactor.common.store.survey import Survey
from cofactor.coordinator.log import RunningCount

from .decisions import Cancel, Fail, Finish, Refill, Requeue, decide

if TYPE_CHECKING:
    from .metrics import Metrics

log = logging.getLogger("cofactor")


async def repair(store: JobStore, job: Survey) -> int:
    """Returns the number of lost tasks that it queued again."""
    lost = 0
    for step in decide(job):
        match step:
            case Requeue(lease):
                if await store.requeue(job.id, lease):
                    lost += 1
                    log.info(
                        "job %s: worker %s is gone, so task %.8s is queued again",
                        job.id,
                        lease.worker,
                        lease.task,
                    )
            case Refill():
                await store.refill(job.id)
                log.info("job %s: tasks were missing from the queue, and are back", job.id)
            case Cancel():
                await store.cancel(job.id)
            case Finish(last_entry):
                await store.finish(job.id, job.done, last_entry)
            case Fail(reason):
                await store.fail(job.id, reason)
    return lost


class Coordinator:
    """It remembers nothing that is not in Redis, so it may die or run twice."""

    def __init__(self, store: JobStore, metrics: Metrics | None = None) -> None:
        self._store, self._metrics = store, metrics
        self._counts: dict[str, RunningCount] = {}
        self._logged: dict[str, str] = {}
        self._workers: set[str] = set()

    async def sweep(self) -> None:
        alive = await self._store.workers()
        workers = {worker.name for worker in alive}
        for name in sorted(workers ^ self._workers):
            log.info("worker %s %s", name, "joined" if name in workers else "left")
        self._workers = workers
        live = set(await self._store.jobs(live=True))
        surveys = []
        for job in live | set(self._counts):
            try:
                surveys.append(await self._tend(job))
                if surveys[-1].state in LIVE or job in live:
                    continue
            except UnknownJobError:
                log.info("job %s is gone", job)
                await self._store.delete(job)
            except UnreachableError:
                raise
            except ServerError as error:  # One job's trouble must not hold up the others.
                log.error("job %s: %s", job, error)
            self._counts.pop(job, None)
            self._logged.pop(job, None)
        if self._metrics:
            self._metrics.see(surveys, alive, await self._store.memory())

    async def _tend(self, job: str) -> Survey:
        if job not in self._counts:
            self._counts[job] = RunningCount(self._store, job)
        survey = await self._counts[job].survey()
        lost = await repair(self._store, survey)
        if self._metrics:
            self._metrics.lost_tasks += lost
        if self._logged.get(job) != survey.state:
            self._logged[job] = survey.state
            found = brief(self._counts[job].lower_bound)
            news = f"{found} solutions from {survey.done} tasks in {survey.seconds:.1f} s"
            log.info("job %s is %s: %s", job, survey.state, survey.error or survey.fault or news)
        return survey

    async def run(self) -> None:
        await persist_async(self._begin, at_start())
        log.info("the coordinator is ready at %s", self._store.server)
        while True:
            await asyncio.sleep(defaults.REPAIR_PERIOD)
            await persist_async(self.sweep, self._go_blind)

    def _go_blind(self, _: ServerError) -> bool:
        """The coordinator outlasts any error."""
        if self._metrics:
            self._metrics.sight = None
        return True

    async def _begin(self) -> None:
        await self._store.check()
        await self.sweep()


def serve(url: str, metrics_at: str | None = None) -> None:
    """Coordinate until SIGTERM or Ctrl-C."""
    metrics = None
    if metrics_at is not None:
        from .metrics import Metrics

        metrics = Metrics()
        metrics.serve(metrics_at)

    async def main() -> None:
        store = JobStore(Server(url))
        task = asyncio.create_task(Coordinator(store, metrics).run())
        for number in (signal.SIGTERM, signal.SIGINT):
            asyncio.get_running_loop().add_signal_handler(number, task.cancel)
        try:
            with suppress(asyncio.CancelledError):
                await task
        finally:
            await store.close()
        log.info("the coordinator has stopped")

    asyncio.run(main())
