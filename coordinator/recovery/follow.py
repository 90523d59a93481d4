"""Following a job from outside: waiting for it, and stopping it."""

import asyncio
import logging
import time
from collections.abc import Awaitable, Callable

from cofactor.common import defaults
from cofactor.common.errors import JobError
from cofactor.common.store.jobs import JobStore
from cofactor.common.store.survey import Survey

from .service import repair

log = logging.getLogger("cofactor")


def raise_if_failed(job: Survey) -> None:
    if job.fault or job.state == "failed":
        raise JobError(f"job {job.id} failed: {job.fault or job.error}")


async def cancel_and_settle(store: JobStore, job: str) -> None:
    await store.cancel(job)
    deadline = time.monotonic() + defaults.SETTLE
    while (await store.survey(job)).workers and time.monotonic() < deadline:
        await asyncio.sleep(0.02)


class Monitor:
    """Surveys a job for someone who waits, and repairs it, so that no coordinator is needed."""

    def __init__(self, store: JobStore, look: Callable[[], Awaitable[Survey]]) -> None:
        self._store, self._look = store, look
        self._began = self._repaired = time.monotonic()
        self._deserted = 0

    async def survey(self) -> Survey:
        survey = await self._look()
        if time.monotonic() - self._repaired >= defaults.REPAIR_PERIOD:
            self._repaired = time.monotonic()
            await self._store.seek_primary()
            await repair(self._store, survey)
            served = not survey.live or survey.workers or await self._store.workers()
            self._deserted = 0 if served else self._deserted + 1
            if self._deserted == defaults.DESERTED:
                log.warning(
                    "job %s is waiting for a worker: run `cofactor worker --redis %s`",
                    survey.id,
                    self._store.server,
                )
        return survey

    async def pause(self) -> None:
        """A fiftieth of the wait so far: little delay for a short job, few calls for a long."""
        await asyncio.sleep(min(max((time.monotonic() - self._began) / 50, 0.005), 0.1))
