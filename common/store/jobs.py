"""The coordinator's side of the store: submit a job, read it, stop it, repair it."""

import asyncio
import logging
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

from redis.commands.core import AsyncScript

from cofactor.common import defaults
from cofactor.common.errors import JobError
from cofactor.common.formula import Formula
from cofactor.common.status import WorkerStatus
from cofactor.common.tasks import ROOT, Fragment, HeadStart, Options, is_job_id

from . import keys, records
from .log import Page, ask_for_fragments, fragments_from
from .scripts import source
from .server import Server, UnreachableError
from .survey import Expired, Survey, parse

log = logging.getLogger("cofactor")


class UnknownJobError(JobError):
    def __init__(self, job: str, where: object) -> None:
        super().__init__(f"there is no job {job!r} in {where}: `cofactor status` lists the jobs")


def new_job_id() -> str:
    return os.urandom(6).hex()


@dataclass(frozen=True)
class Submission:
    """What a job starts from."""

    formula: Formula
    options: Options
    eager: bool = True
    """Whether its first tasks are short, so that answers come early."""
    limit: float | None = None
    """Seconds after which it is cancelled."""
    head_start: HeadStart | None = None
    archive: str | None = None
    backlog_limit: int | None = None
    """Bytes of fragments in Redis at which its workers wait for some to leave."""

    def within(self, maxmemory: int, *, keeps_core: bool = False) -> Self:
        """For a job whose fragments leave Redis, on a server of that size or of any (0).

        One that `keeps_core` has all of its core there first.
        """
        if self.options.count_only:
            return self
        most = int(maxmemory * defaults.BACKLOG_SHARE) or sys.maxsize
        fragment = min(
            self.options.fragment_bytes or defaults.FRAGMENT_BYTES,
            defaults.ARCHIVED_FRAGMENT_BYTES if self.archive else sys.maxsize,
            most // defaults.FRAGMENTS_IN_REDIS,
        )
        options, backlog_limit = (
            replace(self.options, fragment_bytes=fragment),
            fragment * defaults.FRAGMENTS_IN_REDIS,
        )
        if keeps_core and options.core_bytes:
            options = replace(options, core_bytes=min(options.core_bytes, most // 2))
            backlog_limit += options.core_bytes or 0
        return replace(self, options=options, backlog_limit=backlog_limit)

    def arguments(self) -> list[str | bytes | float]:
        """For submit.lua. After a head start the plan stands in for the formula."""
        head_start = self.head_start or HeadStart(b"", [ROOT], [], 0.0, 0, self.options.core_bytes)
        plan = records.pack_bytes("plan", head_start.plan) if self.head_start else b""
        arguments: list[str | bytes | float] = [
            records.VERSION,
            records.pack_options(self.options),
            b"" if plan else records.pack_formula(self.formula),
            plan,
            records.plan_id(plan) if plan else "",
            int(self.eager),
            self.limit or 0,
            head_start.progress,
            "" if head_start.core_left is None else head_start.core_left,
            self.backlog_limit or "",
            self.archive or "",
        ]
        for task in head_start.open:
            arguments += [task.id, task.share, records.pack_bytes("task", task.payload)]
        for closed in head_start.closed:
            arguments += [closed, 0, b""]
        return arguments


class JobStore:
    """Each method is safe to call again after an error."""

    def __init__(self, server: Server) -> None:
        self.server = server
        self._maxmemory: int | None = None
        self._redis = server.connect_async()
        self._scripts: dict[str, AsyncScript] = {}

    @contextmanager
    def _calling(self) -> Iterator[None]:
        """redis-py sends under `wait_for`, which in Python 3.11 can swallow a cancellation."""
        task = asyncio.current_task()
        assert task
        before = task.cancelling()
        try:
            with self.server.errors():
                yield
        finally:
            if task.cancelling() > before:
                raise asyncio.CancelledError

    async def _run(self, name: str, *arguments: str | bytes | float) -> Any:
        if name not in self._scripts:
            self._scripts[name] = self._redis.register_script(source(name))
        with self._calling():
            return await self._scripts[name](args=arguments)

    async def check(self) -> None:
        with self._calling(), self.server.optional():
            self.server.check(info := await self._redis.info())
            self._maxmemory = info.get("maxmemory", 0)

    @cached_property
    def maxmemory(self) -> int:
        """After `check`. It is 0 for no limit, and also for one that the server hides."""
        if self._maxmemory is None:
            log.warning(
                "Redis at %s hides its maxmemory, so a long list may fill it: "
                "allow this user the command INFO (+info)",
                self.server,
            )
        return self._maxmemory or 0

    async def memory(self) -> tuple[int, int] | None:
        """The server's bytes and its maxmemory, unless it hides them."""
        with self._calling(), self.server.optional():
            info = await self._redis.info("memory")
            return info["used_memory"], info.get("maxmemory", 0)
        return None

    async def seek_primary(self) -> None:
        """If the server has been demoted, the next call connects anew."""
        with suppress(UnreachableError):
            await self._run("primary")

    async def close(self) -> None:
        await self._redis.aclose()

    async def submit(self, job: str, submission: Submission) -> None:
        await self._run("submit", job, *await asyncio.to_thread(submission.arguments))

    async def jobs(self, *, live: bool = False) -> list[str]:
        with self._calling():
            ids: list[Any] = await self._redis.zrange(keys.SERVED if live else keys.JOBS, 0, -1)
        return [job.decode(errors="replace") for job in ids]

    async def workers(self) -> list[WorkerStatus]:
        return [
            WorkerStatus(name.decode(), host.decode(), pid, job.decode() or None)
            for name, host, pid, job in sorted(await self._run("workers"))
        ]

    async def survey(self, job: str) -> Survey:
        reply = await self._run("survey", job) if is_job_id(job) else None
        if not reply:
            raise UnknownJobError(job, self.server)
        return parse(job, reply)

    async def options(self, job: str) -> Options:
        return records.unpack_options(await self._input(job, "options"))

    async def formula(self, job: str) -> Formula:
        return records.unpack_formula(await self._input(job, "formula"))

    async def _input(self, job: str, name: str) -> Any:
        with self._calling():
            return await self._redis.hget(keys.INPUTS % job, name)

    async def log(self, job: str, start: int, end: int) -> Page:
        return Page(*await self._run("log", job, start, end))

    async def fragments(self, job: str, entries: Sequence[records.Entry]) -> list[Fragment]:
        """With their nodes and leaves."""
        with self._calling():
            pipeline = ask_for_fragments(self._redis.pipeline(transaction=False), job, entries)
            replies = await pipeline.execute()
        return fragments_from(entries, replies)

    async def unload(self, job: str, end: int, last_entry: bytes, summary: Fragment | None) -> None:
        """Free what the job's only reader has read. With a summary, cut the log there too."""
        record = records.pack_entry(summary) if summary else b""
        await self._run("unload", job, end, last_entry, record, "", 0)

    async def attend(self, job: str, seconds: float) -> None:
        """Say that the job's reader is alive for so long."""
        await self._run("attend", job, round(1000 * seconds))

    async def parts(self, job: str) -> tuple[list[str], int]:
        """The names of its parts in the archive, and the entries of its log that they hold."""
        names, unloaded = await self._run("parts", job)
        return [name.decode() for name in names], unloaded

    async def archive(self, job: str) -> str | None:
        """Whatever state the job is in."""
        with self._calling():
            url: Any = await self._redis.hget(keys.JOB % job, "archive")
        return url.decode() if url else None

    async def cancel(self, job: str) -> bool:
        return bool(await self._run("stop", job, "cancelled", ""))

    async def fail(self, job: str, reason: str) -> bool:
        return bool(await self._run("stop", job, "failed", reason))

    async def finish(self, job: str, done: int, last_entry: bytes) -> None:
        await self._run("finish", job, done, last_entry)

    async def resume(self, job: str) -> None:
        await self._run("refill", job, "resume")

    async def refill(self, job: str) -> None:
        await self._run("refill", job)

    async def requeue(self, job: str, lease: Expired) -> bool:
        return bool(await self._run("release", job, f"{lease.task}:{lease.worker}", lease.expiry))

    async def begin_deleting(self, job: str) -> None:
        await self._run("stop", job, "deleted", "")

    async def delete(self, job: str) -> None:
        """It searches for the keys, so that it also clears a job whose bookkeeping is lost."""
        await self.begin_deleting(job)
        if not is_job_id(job):  # Anything else could widen the search.
            return
        with self._calling():
            for prefix in (keys.JOB % job + ":", keys.RQ_JOB % (keys.RQ_ID % (job, ""))):
                cursor = 0
                while True:
                    cursor, found = await self._redis.scan(cursor, prefix + "*", count=5000)
                    if found:
                        await self._redis.unlink(*found)
                    if not cursor:
                        break
            await self._redis.unlink(keys.JOB % job)
            await self._redis.zrem(keys.JOBS, job)
