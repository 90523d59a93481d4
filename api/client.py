"""The asynchronous API: submit jobs to a cluster, and come back for them."""

import asyncio
import os
from dataclasses import replace
from typing import Self, Unpack

from cofactor.common.archive.archive import Archive
from cofactor.common.archive.location import local_archive, normalize
from cofactor.common.graph import budget
from cofactor.common.status import WorkerStatus
from cofactor.common.store.jobs import Submission, new_job_id
from cofactor.common.store.server import FullError
from cofactor.common.tasks import check_timeout
from cofactor.common.weights.weighting import Weighting
from cofactor.coordinator.connection import Connection

from .async_stream import AsyncStream
from .job import Job
from .keywords import JobKeywords, question_of, spelled_out
from .question import Question, Source
from .sources import formula_to_search
from .stream import Reading

__all__ = ["Client", "Job"]


class Client:
    """A connection to a cluster, made when it is first needed. Use it in `async with`.

    With no `url` it takes COFACTOR_REDIS_URL, or else the local cluster, which it starts.
    """

    def __init__(self, url: str | None = None) -> None:
        self._connection = Connection(url or os.environ.get("COFACTOR_REDIS_URL"))
        self._store, self._local = self._connection.store, self._connection.local

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.close()

    async def close(self) -> None:
        """Jobs go on without the client."""
        await self._connection.aclose()

    @spelled_out
    async def submit(
        self,
        source: Source = None,
        *,
        count_only: bool = False,
        extend: bool = False,
        archive: str | os.PathLike[str] | None = None,
        **keywords: Unpack[JobKeywords],
    ) -> Job:
        """Queue a job. The arguments are those of `cofactor.solve`.

        A `count_only` job keeps no solutions. After `timeout` seconds of running it is cancelled.
        Its finished parts move to `archive`, or else to COFACTOR_ARCHIVE or the local cluster's.
        """
        question = self._question(source, keywords | {"timeout": None}, extend)
        options = replace(question.options, count_only=count_only)
        options.warn_of_changes()
        timeout = check_timeout(keywords.get("timeout"))
        archive = archive or os.environ.get("COFACTOR_ARCHIVE")
        if self._local and not archive:
            archive = local_archive()
        url = normalize(archive) if archive else None
        formula = await asyncio.to_thread(formula_to_search, question)
        if count_only and formula.weights is not None:
            Weighting(formula)  # It refuses here what a worker would refuse later.
        await self._connection.open()
        await self._connection.share_credentials(url)
        job = Job(self._connection, new_job_id(), question.extend)
        submission = Submission(formula, budget.for_job(options), limit=timeout, archive=url)
        if url:
            submission = submission.within(self._store.maxmemory)
            await asyncio.to_thread(Archive.of_job(url, job.id).create, formula, submission.options)
        try:
            await self._store.submit(job.id, submission)
        except FullError:  # After any other error the job may be there.
            if url:
                await asyncio.to_thread(Archive.of_job(url, job.id).delete)
            raise
        return job

    @spelled_out
    def stream(
        self,
        source: Source = None,
        *,
        cubes: bool = False,
        extend: bool = False,
        **keywords: Unpack[JobKeywords],
    ) -> AsyncStream:
        """The solutions as this cluster finds them, like `cofactor.stream`."""
        question = self._question(source, keywords, extend)

        async def prepare() -> Reading:
            await self._connection.open()
            question.deadline.restart()
            return await asyncio.to_thread(Reading, question, cubes)

        return AsyncStream(prepare)

    async def job(self, id: str) -> Job:
        """The job with this id. Raises JobError if there is none."""
        return Job(self._connection, await self._connection.find(id))

    async def jobs(self) -> list[Job]:
        """All jobs, the oldest first."""
        if not self._connection.exists:
            return []
        await self._connection.open()
        return [Job(self._connection, job) for job in await self._store.jobs()]

    async def workers(self) -> list[WorkerStatus]:
        if not self._connection.exists:
            return []
        await self._connection.open()
        return await self._store.workers()

    def _question(self, source: Source, keywords: JobKeywords, extend: bool) -> Question:
        return question_of(source, {**keywords, "redis": self._store.server.url}, extend=extend)
