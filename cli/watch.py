"""Prints a status once, or again and again for `status --watch`."""

import asyncio
import json
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from cofactor.api.client import Client, Job
from cofactor.common import defaults
from cofactor.common.errors import JobError
from cofactor.common.status import JobStatus, State
from cofactor.common.store.retry import persist_async

from .display import status as view
from .display.progress import Progress


async def show_job(client: Client, id: str, as_json: bool, watch: bool) -> State:
    job = await client.job(id)

    def text(status: JobStatus) -> str:
        return json.dumps(view.job_json(status)) if as_json else view.job_text(status)

    if watch:
        end = asyncio.create_task(job.wait())
        with Progress() as progress:
            while not (await asyncio.wait([end], timeout=defaults.WATCH_REFRESH))[0]:
                if as_json:
                    print(text(await persist_async(job.status)), flush=True)
                elif progress.is_due:
                    progress.show_job(await persist_async(job.status))
        status = end.result()
    else:
        status = await job.status()
    print(text(status))
    return status.state


async def show_cluster(client: Client, as_json: bool, watch: bool) -> None:
    known: dict[str, Job] = {}  # A job that is kept reads only what is new in its log.

    async def text() -> str:
        jobs = []
        for job in await client.jobs():
            with suppress(JobError):  # It was deleted a moment ago.
                jobs.append(await known.setdefault(job.id, job).status())
        workers = await client.workers()
        if as_json:
            return json.dumps(view.cluster_json(jobs, workers))
        return view.cluster_text(jobs, workers)

    first = await text()
    if not watch:
        return print(first)
    with _screen(as_json) as show:
        show(first)
        while True:
            await asyncio.sleep(defaults.WATCH_REFRESH)
            show(await persist_async(text))


@contextmanager
def _screen(as_json: bool) -> Iterator[Callable[[str], None]]:
    """On a terminal each text replaces the last. Elsewhere each one that differs is printed."""
    if as_json or not sys.stdout.isatty():
        last = ""

        def append(text: str) -> None:
            nonlocal last
            if text != last:
                print(last := text, flush=True)

        yield append
        return

    from .display.live import screen

    with screen() as show:
        yield show
