"""The search that is repeated because separate `cofactor worker` commands share no cache.

Two cores can show it, as the CPU time of all workers together. It needs Linux's /proc.
"""

import asyncio
import os
import subprocess
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import NamedTuple

from benchmarks.measure import COFACTOR
from cofactor.api.client import Client

from .real import tcp_server


class Spent(NamedTuple):
    count: int
    seconds: float
    cpu: float
    spread: float
    """The number of workers that, sharing the CPU time evenly, would be as equal (Simpson's)."""


@contextmanager
def separate_workers(number, memory="500M"):
    """Gives a function that counts a formula on them."""
    with ExitStack() as stack:
        url = stack.enter_context(tcp_server())
        command = [COFACTOR, "worker", "--processes", "1", "--memory", memory, "--redis", url]
        for _ in range(number):
            worker = stack.enter_context(subprocess.Popen(command, stderr=subprocess.DEVNULL))
            stack.callback(worker.kill)
        yield lambda source: asyncio.run(_count(url, number, source))


async def _count(url, number, source):
    async with Client(url) as client:
        while len(workers := await client.workers()) < number:
            await asyncio.sleep(0.1)
        before = [_cpu(worker.pid) for worker in workers]
        status = await (await client.submit(source, count_only=True)).wait()
        used = [_cpu(worker.pid) - was for worker, was in zip(workers, before, strict=True)]
    assert status.count is not None, status
    return Spent(status.count, status.seconds, sum(used), sum(used) ** 2 / sum(u * u for u in used))


def _cpu(pid):
    fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")
