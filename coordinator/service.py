"""The coordinator: surveys each live job every second, and carries out what `recovery` decides."""

import asyncio
import logging
import signal
import time
from contextlib import suppress

from ..common.errors import ServerError
from ..common.store.jobs import JobStore, UnknownJobError
from ..common.store.scripts import LEASE
from ..common.store.server import START_PATIENCE, Outage, Server, UnreachableError
from ..common.store.survey import Survey
from .recovery import Cancel, Fail, Refill, Requeue, decide

log = logging.getLogger("cofactor")

PERIOD = LEASE / 8


async def repair(store: JobStore, job: Survey) -> None:
    for step in decide(job):
        match step:
            case Requeue(lease):
                if await store.requeue(job.id, lease):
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
            case Fail(reason):
                await store.fail(job.id, reason)


class Coordinator:
    """All that it remembers is what it has logged, so it may die or run twice."""

    def __init__(self, store: JobStore) -> None:
        self._store = store
        self._states: dict[str, str] = {}
        self._workers: set[str] = set()

    async def sweep(self) -> None:
        workers = {worker.name for worker in await self._store.workers()}
        for name in sorted(workers ^ self._workers):
            log.info("worker %s %s", name, "joined" if name in workers else "left")
        self._workers = workers
        for job in {*await self._store.jobs(live=True), *self._states}:
            try:
                await self._tend(job)
            except UnknownJobError:
                log.info("job %s is gone", job)
                self._states.pop(job, None)
                await self._store.delete(job)
            except UnreachableError:
                raise
            except ServerError as error:  # One job's trouble must not hold up the others.
                log.error("job %s: %s", job, error)

    async def _tend(self, job: str) -> None:
        survey = await self._store.survey(job)
        await repair(self._store, survey)
        if self._states.get(job) != survey.state:
            reason = survey.error or survey.fault
            detail = f"{survey.done} tasks done, {survey.open} open, {survey.seconds:.1f} s"
            log.info("job %s is %s: %s", job, survey.state, reason or detail)
        self._states[job] = survey.state
        if survey.state not in ("queued", "running") and job not in await self._store.jobs(
            live=True
        ):
            del self._states[job]

    async def run(self) -> None:
        outage, deadline = Outage(), time.monotonic() + START_PATIENCE
        ready = False
        while True:
            try:
                if not ready:
                    await self._store.check()
                await self.sweep()
            except ServerError as error:
                if not ready and (time.monotonic() > deadline or type(error) is ServerError):
                    raise
                await asyncio.sleep(outage.pause_after(error))
                continue
            outage.end()
            if not ready:
                log.info("the coordinator is ready at %s", self._store.server)
            ready = True
            await asyncio.sleep(PERIOD)


def serve(url: str) -> None:
    """Coordinate until SIGTERM or Ctrl-C."""

    async def main() -> None:
        store = JobStore(Server(url))
        task = asyncio.create_task(Coordinator(store).run())
        for number in (signal.SIGTERM, signal.SIGINT):
            asyncio.get_running_loop().add_signal_handler(number, task.cancel)
        try:
            with suppress(asyncio.CancelledError):
                await task
        finally:
            await store.close()
        log.info("the coordinator has stopped")

    asyncio.run(main())
