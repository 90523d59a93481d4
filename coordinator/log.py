"""Reading a job's log as it grows, and keeping its count from it."""

from collections import deque
from dataclasses import replace

from cofactor.answers.answer import Tallied
from cofactor.common import defaults
from cofactor.common.errors import JobError
from cofactor.common.graph.tally import Tally
from cofactor.common.store import records
from cofactor.common.store.jobs import JobStore
from cofactor.common.store.survey import Survey
from cofactor.common.tasks import Fragment


class RewoundError(JobError):
    """The log no longer goes on from what was read: the server lost its last writes, or cut it."""

    def __init__(self, job: str) -> None:
        super().__init__(
            f"Redis lost the latest results of job {job} after they were read: "
            f"`cofactor results {job} --wait` starts over"
        )


class LogReader:
    """Gives a job's fragments in the order of their commits, each once."""

    def __init__(
        self,
        store: JobStore,
        job: str,
        *,
        tallies_only: bool,
        start: int = 0,
        batch_bytes: int | None = None,
    ) -> None:
        self._store, self._job, self._tallies_only = store, job, tallies_only
        self._batch_bytes = min(batch_bytes or defaults.BATCH_BYTES, defaults.BATCH_BYTES)
        self._position = start
        self._last: list[bytes] = []
        self._entries: deque[tuple[records.Entry, bytes]] = deque()
        self.last_taken = b""
        """The entry of the last fragment that `take` gave, as it is stored."""

    def __bool__(self) -> bool:
        """Whether `take` has something to give."""
        return bool(self._entries)

    @property
    def last(self) -> bytes | None:
        """The last entry that was read, as it is stored."""
        return self._last[0] if self._last else None

    @property
    def taken(self) -> int:
        """The position after that entry."""
        return self._position - len(self._entries)

    async def advance(self, job: Survey) -> None:
        """Read the log as far as a survey saw it."""
        while job.done != self._position or (job.state == "done" and self._last):
            # The last entry is read again. It names a random session, so no other equals it.
            end = min(job.done, self._position + defaults.BATCH_ENTRIES)
            summary, covered, found = await self._store.log(
                self._job, self._position - len(self._last), end
            )
            if summary and not self._position and self._tallies_only:
                self._entries.append((records.unpack_entry(summary), summary))
                self._position, self._last, end = covered, found[:1], max(end, covered)
            fresh = found[len(self._last) :]
            is_whole = self._position + len(fresh) == end and (
                not summary or self._position == covered
            )
            if found[: len(self._last)] != self._last or not is_whole:
                raise RewoundError(self._job)
            self._entries += [(records.unpack_entry(record), record) for record in fresh]
            self._position, self._last = end, found[-1:]
            if end >= job.done:
                return

    async def take(self) -> list[Fragment]:
        """The next few fragments."""
        batch: list[records.Entry] = []
        size = 0
        for entry, _ in self._entries:
            size += entry.size
            if batch and (size > self._batch_bytes or len(batch) == defaults.BATCH_ENTRIES):
                break
            batch.append(entry)
        if self._tallies_only or not size:
            fragments = [entry.fragment for entry in batch]
        else:
            fragments = await self._fetch(batch)
        for _ in batch:
            self.last_taken = self._entries.popleft()[1]
        return fragments

    async def _fetch(self, batch: list[records.Entry]) -> list[Fragment]:
        try:
            return await self._store.fragments(self._job, batch)
        except records.DamagedError:
            page = await self._store.log(self._job, self._position - 1, self._position)
            if page.entries != self._last:
                raise RewoundError(self._job) from None
            raise

    def step_back(self) -> bool:
        """Forget what has been read but not taken. False if there is none."""
        had_any = bool(self._entries)
        self._position, self._last = self.taken, [self.last_taken] if self.last_taken else []
        self._entries.clear()
        return had_any

    async def pour(self, job: Survey, into: Tallied | Tally) -> None:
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
