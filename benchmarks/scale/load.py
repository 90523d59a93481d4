"""The load test: many workers and a coordinator, on a server with an append-only file."""

import asyncio
import multiprocessing
import resource
import time
from contextlib import ExitStack
from typing import NamedTuple

import redis

from cofactor.api.client import Client
from cofactor.coordinator.recovery import service

from . import waiting
from .real import tcp_server
from .trees import Node

WORKERS_A_PROCESS = 64
IDLE_SECONDS = 6


class Load(NamedTuple):
    seconds: float
    efficiency: float
    filled: float
    """Seconds until the last worker began its first task."""
    tasks: int
    server: float
    """The part of a core that the server used during the job."""
    idle_server: float
    """The same before it, with all workers waiting."""


def run(workers, seconds):
    """For a job that would take so long if no worker ever waited."""
    most = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    resource.setrlimit(resource.RLIMIT_NOFILE, (min(most, 16 * workers + 1024), most))
    context = multiprocessing.get_context("fork")
    root, first_tasks = Node(round(workers * seconds * 1e6), 1), context.RawArray("d", workers)
    with ExitStack() as stack:
        url = stack.enter_context(tcp_server())

        def start(target, *arguments):
            process = context.Process(target=target, args=(url, *arguments))
            process.start()
            stack.callback(process.join)
            stack.callback(process.kill)

        start(service.serve)
        for first in range(0, workers, WORKERS_A_PROCESS):
            numbers = range(first, min(workers, first + WORKERS_A_PROCESS))
            start(waiting.serve, numbers, root, first_tasks)
        return asyncio.run(_measure(url, root, first_tasks))


async def _measure(url, root, first_tasks):
    def cpu():
        with redis.Redis.from_url(url) as server:
            used = server.info("cpu")
        return used["used_cpu_sys"] + used["used_cpu_user"]

    async with Client(url) as client:
        while len(await client.workers()) < len(first_tasks):
            await asyncio.sleep(0.5)
        await asyncio.sleep(1)
        before_idling = cpu()
        await asyncio.sleep(IDLE_SECONDS)
        before, began = cpu(), time.monotonic()
        status = await (await client.submit([[1]], count_only=True)).wait()
        server = (cpu() - before) / (time.monotonic() - began)
    assert status.count == root.work and all(first_tasks), status
    return Load(
        status.seconds,
        root.work / 1e6 / len(first_tasks) / status.seconds,
        max(first_tasks) - began,
        status.tasks_done,
        server,
        (before - before_idling) / IDLE_SECONDS,
    )
