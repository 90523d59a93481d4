"""Reads a job's answer from its server, for a caller who blocks."""

import asyncio
from collections.abc import Coroutine
from concurrent.futures import ThreadPoolExecutor
from contextlib import aclosing
from functools import cache
from typing import Any

from cofactor.answers.stored import Stored
from cofactor.common import defaults
from cofactor.common.graph.segments import Segments
from cofactor.common.store.retry import persist_async
from cofactor.coordinator.connection import Connection
from cofactor.coordinator.job import JobHandle

from .question import Question, Watcher


def fetch(id: str, question: Question, wait: bool = False) -> Stored:
    """What the job has found. For a count, its graph is left where it is until it is asked for."""
    counts, memory = question.options.count_only, question.options.memory

    @cache
    def segments() -> Segments:
        return fetch(id, question.of_graph("support")).segments()

    async def read() -> Stored:
        async with aclosing(Connection(question.redis)) as connection:
            job = JobHandle(connection, await connection.find(id))
            if wait:
                await _wait(job, question.watcher)
                answer = await persist_async(lambda: job.answer(counts, memory))
            else:
                answer = await job.answer(counts, memory)
            has_graph = not (await connection.store.options(id)).count_only
        graph = segments if counts else answer.segments
        return Stored(
            answer.formula, answer.count, graph, has_graph, answer.complete, lambda: answer.tally
        )

    try:
        return _run(asyncio.wait_for(read(), question.deadline.seconds_left))
    except TimeoutError:
        raise question.deadline.error(f"job {id} was still being read") from None
    finally:
        question.watcher.clear()


async def _wait(job: JobHandle, watcher: Watcher) -> None:
    end = asyncio.create_task(job.wait())
    while not (await asyncio.wait([end], timeout=defaults.WAIT_POLL))[0]:
        if watcher.is_due:
            watcher.show_job(await persist_async(job.status))
    end.result()


def _run(call: Coroutine[Any, Any, Stored]) -> Stored:
    try:
        asyncio.get_running_loop()
    except RuntimeError:
        pass
    else:  # The caller's loop is blocked, as in a notebook, and a thread has just one.
        with ThreadPoolExecutor(1) as thread:
            return thread.submit(asyncio.run, call).result()
    return asyncio.run(call)
