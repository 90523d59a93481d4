"""A job in Redis, as a blocking stream of updates.

The asyncio side has a thread and a loop of its own, so it works inside a caller's loop, is never
torn by Ctrl-C, and looks after the job while the caller is busy writing.
"""

import asyncio
import logging
import signal
import threading
import time
from collections import deque
from collections.abc import Iterator
from concurrent.futures import Future
from contextlib import suppress
from functools import partial
from typing import Self

from cofactor.common import defaults
from cofactor.common.errors import IncompleteError, JobError, ServerError
from cofactor.common.graph.tally import Tally
from cofactor.common.store.jobs import JobStore, Submission, UnknownJobError, new_job_id
from cofactor.common.store.retry import persist_async
from cofactor.common.store.server import Server
from cofactor.common.store.survey import Survey
from cofactor.common.tasks import ROOT, Fragment
from cofactor.coordinator.cluster.temporary import TemporaryCluster
from cofactor.coordinator.log import LogReader, RewoundError
from cofactor.coordinator.recovery.follow import (
    Monitor,
    cancel_and_settle,
    raise_if_failed,
)

from .update import Update

__all__ = ["RemoteRun", "Submission"]

log = logging.getLogger("cofactor")


class RemoteRun:
    def __init__(
        self,
        url: str,
        submission: Submission,
        deadline: float,
        temporary: TemporaryCluster | None = None,
    ) -> None:
        self._store = JobStore(Server(url))
        self._submission, self._deadline, self._temporary = submission, deadline, temporary
        self._id = new_job_id()
        self._submitted = False
        self._keep = self._let_run = self._starts_over = False
        self._is_whole = True
        self._breaks = 0
        self._tally = Tally()
        self._heard = time.monotonic()
        head_start = submission.head_start
        self._closed = head_start.tasks_done if head_start else 0
        self._latest = Update([], 0.0, 0, 1, 0)
        if head_start:
            self._latest = Update([], head_start.progress, self._closed, len(head_start.open), 0)
        self._mail: deque[Update] = deque()
        self._bell, self._collected = threading.Event(), asyncio.Event()
        self._loop = asyncio.new_event_loop()
        self._thread = threading.Thread(target=self._run_loop, daemon=True)

    def __enter__(self) -> Self:
        self._thread.start()
        self._pump: Future[None] = asyncio.run_coroutine_threadsafe(self._follow(), self._loop)
        self._pump.add_done_callback(lambda _: self._bell.set())
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        self._keep |= kind in (KeyboardInterrupt, SystemExit)
        try:
            asyncio.run_coroutine_threadsafe(self._leave(), self._loop).result()
        finally:
            self._loop.call_soon_threadsafe(self._loop.stop)
            self._thread.join()

    def updates(self) -> Iterator[Update]:
        try:
            yield from self._receive()
        except UnknownJobError:
            if self._temporary:
                raise self._temporary.failure() from None
            raise
        except KeyboardInterrupt:
            self._deadline = min(self._deadline, time.monotonic())
            with suppress(Exception):
                yield from self._receive()
            raise

    def _receive(self) -> Iterator[Update]:
        while True:
            self._bell.clear()
            ended = self._pump.done()
            if self._mail:
                update = self._mail.popleft()
                self._loop.call_soon_threadsafe(self._collected.set)
                self._latest = update._replace(fragments=[], starts_over=False)
                yield update
            elif ended:
                return self._pump.result()
            elif time.monotonic() > max(self._deadline, self._heard) + 2 * defaults.SETTLE:
                return None  # Time is out, and the server is not there to give more.
            elif not self._bell.wait(defaults.UPDATE_INTERVAL):
                if self._temporary:
                    self._temporary.check()
                yield self._latest

    def _run_loop(self) -> None:
        signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])  # It must wake the caller.
        self._loop.run_forever()
        self._loop.run_until_complete(self._loop.shutdown_default_executor())
        self._loop.close()

    async def _follow(self) -> None:
        store, job = self._store, self._id
        if self._temporary:
            while not self._temporary.is_ready():
                await asyncio.sleep(0.005)
        await store.check()
        submission = self._submission
        if self._temporary or submission.options.streamed:
            submission = submission.within(store.maxmemory, keeps_core=not self._temporary)
        self._submitted = True
        await persist_async(partial(store.submit, job, submission))
        reader = self._new_reader(submission)
        while True:
            try:
                return await self._read(reader)
            except UnknownJobError:
                # On a connection that never broke, it was someone who deleted the job.
                if self._temporary or store.server.route.breaks == self._breaks:
                    raise
                await persist_async(partial(store.submit, job, submission))
                self._breaks = store.server.route.breaks
            except RewoundError:
                if self._temporary:
                    raise
                if not reader.step_back():
                    self._start_over()
                    reader = self._new_reader(submission)

    def _new_reader(self, submission: Submission) -> LogReader:
        options = submission.options
        return LogReader(
            self._store,
            self._id,
            tallies_only=options.count_only,
            batch_bytes=options.fragment_bytes,
        )

    def _start_over(self) -> None:
        """The server has lost fragments that the caller has. Their tasks will be cut elsewhere."""
        if not self._submission.options.streamed:
            self._starts_over = True
        elif self._is_whole:
            self._let_run = True
            raise RewoundError(self._id)
        else:
            raise JobError(
                "Redis lost results that were already listed, so the list is incomplete: "
                "run it again, or `submit` it with an archive, which survives this"
            )

    async def _read(self, reader: LogReader) -> None:
        store, job = self._store, self._id
        monitor = Monitor(store, partial(store.survey, job))
        stopped, attend_at = False, 0.0
        while True:
            if not stopped and time.monotonic() >= self._deadline:
                self._keep = stopped = True
                await persist_async(partial(cancel_and_settle, store, job))
            if self._submission.options.streamed and time.monotonic() >= attend_at:
                attend_at = time.monotonic() + defaults.LEASE / 4
                await persist_async(partial(store.attend, job, defaults.LEASE))
            survey = await persist_async(monitor.survey)
            self._heard, self._breaks = time.monotonic(), store.server.route.breaks
            if not survey.fault:
                await persist_async(partial(reader.advance, survey))
            if not survey.live:
                break
            if not self._mail:
                await self._deliver(reader, survey)
            await self._pause(monitor, reader)

        self._keep = survey.state != "done"
        raise_if_failed(survey)
        await self._deliver(reader, survey)
        while reader:
            await (self._pause(monitor, reader) if self._mail else self._deliver(reader, survey))
        if survey.state == "cancelled" and not stopped:
            raise IncompleteError(f"job {job} was cancelled: `cofactor resume {job}` goes on")

    async def _pause(self, monitor: Monitor, reader: LogReader) -> None:
        """While fragments wait, only until the caller is ready for them."""
        if not reader:
            return await monitor.pause()
        self._collected.clear()
        if self._mail:
            with suppress(TimeoutError):
                async with asyncio.timeout(defaults.UPDATE_INTERVAL):
                    await self._collected.wait()
        return None

    async def _deliver(self, reader: LogReader, survey: Survey) -> None:
        fragments = await persist_async(reader.take)
        done = self._closed + survey.done
        counts = done, survey.open, survey.workers
        self._mail.append(Update(fragments, survey.progress, *counts, self._starts_over))
        self._starts_over = False
        self._heard = time.monotonic()
        self._bell.set()
        await self._unload(reader, survey, fragments)

    async def _unload(self, reader: LogReader, survey: Survey, fragments: list[Fragment]) -> None:
        """Free what has been read. Another's server keeps a job whole for as long as it can."""
        options, summary = self._submission.options, None
        if self._temporary and not options.count_only:
            summary = Fragment(ROOT.id, "", 0, 0, 0, b"", b"", b"", ())  # No one will read it.
        elif options.streamed:
            for fragment in fragments:
                self._tally.add(fragment)
            if not survey.is_past_core:
                return
            summary = self._tally.summary() if fragments and fragments[-1].alone else None
        else:
            return
        if reader.taken > survey.unloaded:
            self._is_whole = False
            unload = partial(self._store.unload, self._id, reader.taken, reader.last_taken, summary)
            await persist_async(unload)

    async def _leave(self) -> None:
        others = asyncio.all_tasks() - {asyncio.current_task()}
        for task in others:
            task.cancel()
        await asyncio.gather(*others, return_exceptions=True)
        try:
            if self._submitted and not (self._temporary or self._let_run):
                await self._dispose()
        except ServerError as error:
            log.warning("job %s may still be there: %s", self._id, error)
        finally:
            await self._store.close()

    async def _dispose(self) -> None:
        if self._keep and self._is_whole:
            await self._store.attend(self._id, 0)
            await self._store.cancel(self._id)
            log.warning("job %s is stopped: `cofactor resume` or `cofactor delete` it", self._id)
        else:
            await self._store.delete(self._id)
