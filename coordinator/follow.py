"""Following a job from outside: waiting on it, and reading its log as it grows."""

import asyncio
import logging
import time
from collections import deque
from collections.abc import Awaitable, Callable
from typing import TypeVar

from ..common import records
from ..common.errors import JobError
from ..common.store.jobs import JobStore
from ..common.store.server import Outage, UnreachableError
from ..common.store.survey import Survey
from ..common.tasks import Fragment
from .service import PERIOD, repair

log = logging.getLogger("cofactor")
T = TypeVar("T")

BATCH_ENTRIES = 1000
BATCH_BYTES = 16 << 20
SETTLE = 2.0
"""Seconds that the workers of a cancelled job are given to hand back what they have."""


class RewoundError(JobError):
    """The server lost its last writes, among them some that were read already."""


async def patiently(call: Callable[[], Awaitable[T]]) -> T:
    """Ride out a restart of the server or a cut in the network."""
    outage = Outage()
    while True:
        try:
            result = await call()
        except UnreachableError as error:
            await asyncio.sleep(outage.pause_after(error))
        else:
            outage.end()
            return result


def raise_if_failed(job: Survey) -> None:
    if job.fault or job.state == "failed":
        raise JobError(f"job {job.id} failed: {job.fault or job.error}")


async def cancel_and_settle(store: JobStore, job: str) -> None:
    await store.cancel(job)
    deadline = time.monotonic() + SETTLE
    while (await store.survey(job)).workers and time.monotonic() < deadline:
        await asyncio.sleep(0.02)


class Vigil:
    """Surveys a job for someone who waits, and repairs it, so that no coordinator is needed."""

    def __init__(self, store: JobStore, job: str) -> None:
        self._store, self._job = store, job
        self._began = self._repaired = time.monotonic()
        self._warned = False

    async def survey(self) -> Survey:
        survey = await self._store.survey(self._job)
        now = time.monotonic()
        if now - self._repaired >= PERIOD:
            self._repaired = now
            await repair(self._store, survey)
            if survey.live and not self._warned and now - self._began > 5:
                self._warned = not await self._store.workers()
                if self._warned:
                    log.warning(
                        "job %s is waiting for a worker: run `cofactor worker --redis %s`",
                        self._job,
                        self._store.server,
                    )
        return survey

    async def pause(self) -> None:
        """A fiftieth of the wait so far: little delay for a short job, few calls for a long."""
        await asyncio.sleep(min(max((time.monotonic() - self._began) / 50, 0.005), 0.1))


class LogReader:
    """Gives a job's fragments in the order of their commits, each once."""

    def __init__(self, store: JobStore, job: str, *, tallies_only: bool) -> None:
        self._store, self._job, self._tallies_only = store, job, tallies_only
        self._position = 0
        self._last: list[bytes] = []
        self._entries: deque[records.Entry] = deque()

    def __bool__(self) -> bool:
        """Whether `take` has something to give."""
        return bool(self._entries)

    @property
    def backlog(self) -> int:
        """The bytes that wait in Redis to be taken."""
        return sum(entry.node_bytes + entry.leaf_bytes for entry in self._entries)

    async def advance(self, job: Survey) -> None:
        """Read the log as far as a survey saw it."""
        while job.done != self._position or (job.state == "done" and self._last):
            # The last entry is read again. It names a random session, so no other equals it.
            end = min(job.done, self._position + BATCH_ENTRIES)
            found = await self._store.log(self._job, self._position - len(self._last), end)
            fresh = found[len(self._last) :]
            if found[: len(self._last)] != self._last or self._position + len(fresh) != end:
                raise RewoundError(
                    f"Redis lost the latest results of job {self._job} after they were read: "
                    f"`cofactor results {self._job} --wait` starts over"
                )
            self._entries += [records.unpack_entry(record) for record in fresh]
            self._position, self._last = end, found[-1:]
            if end == job.done:
                return

    async def take(self) -> list[Fragment]:
        """The next few fragments."""
        batch: list[records.Entry] = []
        size = 0
        for entry in self._entries:
            if size > BATCH_BYTES or len(batch) == BATCH_ENTRIES:
                break
            batch.append(entry)
            size += entry.node_bytes + entry.leaf_bytes
        if self._tallies_only or not size:
            fragments = [entry.fragment for entry in batch]
        else:
            fragments = await self._store.fragments(self._job, batch)
        for _ in batch:
            self._entries.popleft()
        return fragments
