"""What a task and a poll cost Redis and a worker, measured on the real scripts."""

import asyncio
import os
import time
from typing import NamedTuple

from cofactor.common.store import records
from cofactor.common.store.jobs import JobStore, Submission, new_job_id
from cofactor.common.store.server import Server
from cofactor.common.store.tasks import TaskStore
from cofactor.common.tasks import Fragment, Task

from .trees import OPTIONS

TASKS = 4000
PAYLOAD_BYTES = 200


class Cost(NamedTuple):
    """In seconds."""

    redis: float
    """Of the server's CPU."""
    worker: float
    """Until the worker goes on, on a server that has nothing else to do."""


class Costs(NamedTuple):
    task: Cost
    """To queue it, claim it and commit it."""
    poll: Cost


def measure(url, formula):
    server, job = Server(url), new_job_id()
    asyncio.run(_with_jobs(server, lambda jobs: jobs.submit(job, Submission(formula, OPTIONS))))
    store = TaskStore(server, "meter")
    plan = records.pack_bytes("plan", b"")

    def cost(step):
        def server_seconds():
            cpu = store.redis.info("cpu")
            return cpu["used_cpu_sys"] + cpu["used_cpu_user"]

        server_began, began = server_seconds(), time.perf_counter()
        for number in range(TASKS):
            step(number)
        elapsed = time.perf_counter() - began
        return Cost((server_seconds() - server_began) / TASKS, elapsed / TASKS)

    def task(number):
        """Every eighth splits in eight, so each task is queued once, as in any job."""
        claim = store.claim()
        ids = [os.urandom(16).hex() for _ in range(9 if number == 0 else 8 * (number % 8 == 0))]
        children = [Task(id, bytes(PAYLOAD_BYTES), 0.1) for id in ids]
        fragment = Fragment(claim.task, "meter", 2, 2, 0, b"", b"", bytes(20), tuple(ids))
        new_plan = b"" if number else plan
        assert store.commit(claim, fragment, children, earlier=number, plan=new_plan, spent=0)

    per_task = cost(task)
    held = store.claim()
    per_poll = cost(lambda _: store.poll(held, 0, may_yield=True))
    asyncio.run(_with_jobs(server, lambda jobs: jobs.delete(job)))
    return Costs(per_task, per_poll)


async def _with_jobs(server, action):
    jobs = JobStore(server)
    await action(jobs)
    await jobs.close()
