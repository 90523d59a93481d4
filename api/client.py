"""The asynchronous API: submit jobs to a cluster, and come back for them."""

import asyncio
import os
from typing import Literal, Self

from cofactor.common.archive.archive import Archive
from cofactor.common.archive.location import local_archive, normalize
from cofactor.common.graph import budget
from cofactor.common.status import WorkerStatus
from cofactor.common.store.jobs import JobStore, Submission, UnknownJobError, new_job_id
from cofactor.common.store.server import FullError, Server
from cofactor.common.tasks import Options, check_timeout
from cofactor.common.weights.weighting import Weighting
from cofactor.coordinator.cluster.local import LocalCluster
from cofactor.formats.input.literals import Spec
from cofactor.formats.input.load import Source
from cofactor.formats.input.problem import Bounds, Xors

from .job import Job
from .request import Inputs, Request
from .stream import AsyncStream, Reading

__all__ = ["Client", "Job"]


class Client:
    """A connection to a cluster, made when it is first needed. Use it in `async with`.

    With no `url` it takes COFACTOR_REDIS_URL, or else the local cluster, which it starts.
    """

    def __init__(self, url: str | None = None) -> None:
        url = url or os.environ.get("COFACTOR_REDIS_URL")
        self._local = None if url else LocalCluster()
        self._store = JobStore(Server(url or LocalCluster().url))
        self._checked = False

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.close()

    async def close(self) -> None:
        """Jobs go on without the client."""
        await self._store.close()

    async def submit(
        self,
        source: Source,
        *,
        variables: int | None = None,
        xors: Xors | None = None,
        at_least: Bounds | None = None,
        at_most: Bounds | None = None,
        project: Spec | None = None,
        no_project: bool = False,
        no_helpers: bool = False,
        assume: Spec | None = None,
        lenient: bool = False,
        ignore_weights: bool = False,
        count_only: bool = False,
        engine: Literal["native", "reference"] = "native",
        split: Literal["block", "clause"] = "block",
        n0: int | None = None,
        task_budget: int | None = None,
        memory: int | None = None,
        timeout: float | None = None,
        archive: str | os.PathLike[str] | None = None,
    ) -> Job:
        """Queue a job. The arguments are those of `cofactor.solve`.

        A `count_only` job keeps no solutions. After `timeout` seconds of running it is cancelled.
        Its finished parts move to `archive`, or else to COFACTOR_ARCHIVE or the local cluster's.
        """
        options = Options(engine, split, n0, task_budget, memory, count_only)
        options.warn_of_changes()
        check_timeout(timeout)
        archive = archive or os.environ.get("COFACTOR_ARCHIVE")
        if self._local and not archive:
            archive = local_archive()
        url = normalize(archive) if archive else None
        reading = Inputs(
            variables,
            xors,
            at_least,
            at_most,
            project,
            no_project,
            no_helpers,
            assume,
            lenient,
            ignore_weights,
        )
        formula = await asyncio.to_thread(reading.load, source)
        if count_only and formula.weights is not None:
            Weighting(formula)  # It refuses here what a worker would refuse later.
        await self._connect()
        job = Job(self._store, new_job_id())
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

    def stream(
        self,
        source: Source,
        *,
        cubes: bool = False,
        extend: bool = False,
        variables: int | None = None,
        xors: Xors | None = None,
        at_least: Bounds | None = None,
        at_most: Bounds | None = None,
        project: Spec | None = None,
        no_project: bool = False,
        no_helpers: bool = False,
        assume: Spec | None = None,
        lenient: bool = False,
        ignore_weights: bool = False,
        engine: Literal["native", "reference"] = "native",
        split: Literal["block", "clause"] = "block",
        n0: int | None = None,
        task_budget: int | None = None,
        memory: int | None = None,
        timeout: float | None = None,
    ) -> AsyncStream:
        """The solutions as this cluster finds them, like `cofactor.stream`."""
        options = Options(engine, split, n0, task_budget, memory, streamed=True)
        reading = Inputs(
            variables,
            xors,
            at_least,
            at_most,
            project,
            no_project,
            no_helpers,
            assume,
            lenient,
            ignore_weights,
        )
        request = Request(source, reading, options, timeout, None, self._store.server.url)

        async def prepare() -> Reading:
            await self._connect()
            return await asyncio.to_thread(request.reading, cubes, extend)

        return AsyncStream(prepare)

    async def job(self, id: str) -> Job:
        """The job with this id. Raises JobError if there is none."""
        if self._local and not self._local.exists:
            raise UnknownJobError(id, "the local cluster")
        await self._connect()
        await self._store.survey(id)
        return Job(self._store, id)

    async def jobs(self) -> list[Job]:
        """All jobs, the oldest first."""
        if self._local and not self._local.exists:
            return []
        await self._connect()
        return [Job(self._store, job) for job in await self._store.jobs()]

    async def workers(self) -> list[WorkerStatus]:
        if self._local and not self._local.exists:
            return []
        await self._connect()
        return await self._store.workers()

    async def _connect(self) -> None:
        if self._local:
            await asyncio.to_thread(self._local.start)
        if not self._checked:
            await self._store.check()
            self._checked = True
