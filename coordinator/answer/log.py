"""Reading a job's log as it grows, and keeping its count from it."""

from collections import deque
from dataclasses import replace

from cofactor.common import defaults
from cofactor.common.errors import JobError
from cofactor.common.store import records
from cofactor.common.store.jobs import JobStore
from cofactor.common.store.survey import Survey
from cofactor.common.tasks import Fragment

from .answer import Answer, Tally


class RewoundError(JobError):
    """The server lost its last writes, among them some that were read already."""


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
    def last(self) -> bytes | None:
        """The last entry that was read, as it is stored."""
        return self._last[0] if self._last else None

    @property
    def backlog(self) -> int:
        """The bytes that wait in Redis to be taken."""
        return sum(entry.node_bytes + entry.leaf_bytes for entry in self._entries)

    async def advance(self, job: Survey) -> None:
        """Read the log as far as a survey saw it."""
        while job.done != self._position or (job.state == "done" and self._last):
            # The last entry is read again. It names a random session, so no other equals it.
            end = min(job.done, self._position + defaults.BATCH_ENTRIES)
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
            if size > defaults.BATCH_BYTES or len(batch) == defaults.BATCH_ENTRIES:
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

    async def pour(self, job: Survey, into: Answer | Tally) -> None:
        """Add all that is new, as far as a survey saw it."""
        await self.advance(job)
        while self:
            for fragment in await self.take():
                into.add(fragment)
        if job.state == "done" and not into.complete:
            raise records.damaged(f"a fragment of job {job.id}")


class RunningCount:
    """A job's count, brought up to date with each survey. It serves one caller at a time."""

    def __init__(self, store: JobStore, job: str) -> None:
        self._store, self._job = store, job
        self._start_over()

    def _start_over(self) -> None:
        self.lower_bound = 0
        self._tally = Tally()
        self._reader = LogReader(self._store, self._job, tallies_only=True)
        self._counted: bytes | None = None
        self._settled_by: bytes | None = None

    async def survey(self) -> Survey:
        """With what the log adds to it: that the answer is settled, or that a record is damaged."""
        survey = await self._store.survey(self._job)
        try:
            if not survey.fault:
                await self._reader.pour(survey, self._tally)
                if self._counted != (last := self._reader.last):
                    self._counted, self.lower_bound = last, self._tally.count
                    self._settled_by = last if self._tally.complete else None
                return replace(survey, settled_by=self._settled_by)
        except RewoundError:
            self._start_over()
            return await self.survey()
        except JobError as error:
            survey = replace(survey, fault=str(error))
        self._start_over()
        return survey
