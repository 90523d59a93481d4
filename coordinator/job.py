"""A handle on a job in Redis."""

import asyncio
from functools import partial

from cofactor.answers.answer import Answer, Tallied
from cofactor.common.archive.archive import Archive, ArchiveError
from cofactor.common.errors import IncompleteError, InputError, JobError
from cofactor.common.status import JobStatus, State
from cofactor.common.store import records
from cofactor.common.store.retry import persist_async
from cofactor.common.store.survey import Survey
from cofactor.common.tasks import Fragment

from .connection import Connection
from .log import LogReader, RunningCount
from .recovery.follow import Monitor, cancel_and_settle, raise_if_failed


class JobHandle:
    def __init__(self, connection: Connection, id: str) -> None:
        self.id = id
        self._connection, self._store = connection, connection.store
        self._counting = asyncio.Lock()
        self._count = RunningCount(self._store, id)

    async def status(self) -> JobStatus:
        """The job as it is now. One whose records are damaged shows as failed."""
        survey = await self._survey()
        lower_bound = self._count.lower_bound
        state = "failed" if survey.fault else survey.state
        return JobStatus(
            id=self.id,
            state=state,
            count=lower_bound if state == "done" else None,
            lower_bound=lower_bound,
            progress=survey.progress,
            tasks_done=survey.done,
            tasks_open=survey.open,
            workers=survey.workers,
            error=survey.fault or survey.error,
            seconds=survey.seconds,
        )

    async def wait(self) -> JobStatus:
        """Wait until the job is done, cancelled or failed, through any outage of the server."""
        monitor = Monitor(self._store, self._survey)
        while (survey := await persist_async(monitor.survey)).live:
            if survey.is_orphaned and survey.unloaded:
                raise JobError(
                    f"job {self.id} was listed as it ran, and its reader is gone or suspended: "
                    f"`cofactor delete {self.id}` removes it"
                )
            if survey.is_orphaned:
                await persist_async(partial(self._store.resume, self.id))
            await monitor.pause()
        return await persist_async(self.status)

    async def answer(
        self, count_only: bool = False, memory: int | None = None, *, copy: bool = False
    ) -> Tallied:
        """All that is committed so far, with no waiting. Raises JobError if the job has failed.

        Unless it is a `copy`, the answer goes on reading the job's archive.
        """
        survey = await self._store.survey(self.id)
        raise_if_failed(survey)
        options, formula = await self._store.options(self.id), await self._store.formula(self.id)
        if count_only or options.count_only:
            tallied = Tallied(formula)
            await LogReader(self._store, self.id, tallies_only=True).pour(survey, tallied)
            return tallied
        if survey.unloaded and not survey.archive:
            raise InputError(f"job {self.id} is listed as it runs, and keeps only its count")
        answer = Answer(formula, memory or options.memory, options.core_bytes)
        if not survey.archive:
            await LogReader(self._store, self.id, tallies_only=False).pour(survey, answer)
            return answer

        survey, names, latest = await self._parts_and_latest()
        archive = Archive.of_job(str(survey.archive), self.id)
        for name in names:
            await asyncio.to_thread(answer.add_part, archive.part(name), copy=copy)
        for fragment in latest:
            answer.add(fragment)
        if answer.complete and latest and latest[-1].alone:  # Their parts will fix the order.
            raise IncompleteError(
                f"the last parts of job {self.id} are on their way to its archive: "
                "wait for it, and resume it if it has stopped"
            )
        if survey.state == "done" and not answer.complete:
            raise records.damaged(f"a fragment of job {self.id}")
        return answer

    async def _parts_and_latest(self) -> tuple[Survey, list[str], list[Fragment]]:
        """The job's parts in the archive, and its few fragments that are still in Redis."""
        while True:
            names, unloaded = await self._store.parts(self.id)
            survey = await self._store.survey(self.id)
            reader = LogReader(self._store, self.id, tallies_only=False, start=unloaded)
            latest: list[Fragment] = []
            try:
                await reader.advance(survey)
                while reader:
                    latest += await reader.take()
            except JobError:
                if (await self._store.parts(self.id))[1] == unloaded:  # Else they just moved.
                    raise
            else:
                return survey, names, latest

    async def cancel(self) -> State:
        """Stop the job unless it has stopped, and keep what is done. Returns the state it is in."""
        await cancel_and_settle(self._store, self.id)
        return (await self._store.survey(self.id)).state

    async def resume(self) -> State:
        """Go on with the job if it is cancelled or failed. Returns the state it is in."""
        survey = await self._store.survey(self.id)
        if survey.fault:
            raise JobError(f"job {self.id} cannot go on: {survey.fault}")
        await self._connection.share_credentials(survey.archive)
        await self._store.resume(self.id)
        return (await self._store.survey(self.id)).state

    async def delete(self) -> None:
        """Stop the job and remove every key of it, and its files in the archive."""
        await self._store.begin_deleting(self.id)
        try:
            if url := await self._store.archive(self.id):
                await asyncio.to_thread(Archive.of_job(url, self.id).delete)
        except (ArchiveError, InputError) as error:
            await self._store.delete(self.id)
            raise JobError(
                f"job {self.id} has left Redis, but {error}, "
                f"then run `cofactor delete {url}/{self.id}`"
            ) from None
        await self._store.delete(self.id)

    async def _survey(self) -> Survey:
        async with self._counting:
            return await self._count.survey()
