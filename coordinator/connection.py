"""The way to a cluster's jobs: a named server, or else the local cluster."""

import asyncio

from cofactor.common.store.jobs import JobStore, UnknownJobError
from cofactor.common.store.server import Server

from .cluster.local import LocalCluster


class Connection:
    """It is made when it is first needed."""

    def __init__(self, url: str | None) -> None:
        self.local = None if url else LocalCluster()
        self.store = JobStore(Server(url or LocalCluster().url))
        self._checked = False

    @property
    def exists(self) -> bool:
        """A local cluster that never ran has no jobs, and is not started just to say so."""
        return not self.local or self.local.exists

    async def open(self) -> None:
        if self.local:
            await asyncio.to_thread(self.local.start)
        if not self._checked:
            await self.store.check()
            self._checked = True

    async def find(self, id: str) -> str:
        """The id, if there is such a job. Else it raises JobError."""
        if not self.exists:
            raise UnknownJobError(id, "the local cluster")
        await self.open()
        await self.store.survey(id)
        return id

    async def aclose(self) -> None:
        await self.store.close()

    async def share_credentials(self, archive: str | None) -> None:
        """Only the local cluster's workers can be given this process's."""
        if self.local:
            await asyncio.to_thread(self.local.share_credentials, archive)
