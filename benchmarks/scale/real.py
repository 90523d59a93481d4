"""Times a job on real workers, through the embedded server."""

import asyncio
import time
from contextlib import contextmanager

from cofactor.coordinator.client import Client
from cofactor.coordinator.cluster.temporary import TemporaryCluster


@contextmanager
def cluster(workers):
    with TemporaryCluster() as temporary:
        temporary.start(workers)
        while not temporary.is_ready():
            time.sleep(0.01)
        yield temporary.url


def run(formula, workers):
    """The job's last status. Its time runs from the first claim to the last commit."""

    async def main(url):
        async with Client(url) as client:
            while len(await client.workers()) < workers:
                await asyncio.sleep(0.01)
            return await (await client.submit(formula, count_only=True)).wait()

    with cluster(workers) as url:
        return asyncio.run(main(url))
