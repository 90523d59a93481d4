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
from cofactor.common.errors import IncompleteError, ServerError
from cofactor.common.store.jobs import JobStore, Submission, UnknownJobError, new_job_id
from cofactor.common.store.retry import persist_async
from cofactor.common.store.server import Server
from cofactor.common.store.survey import Survey
from cofactor.coordinator.answer.log import LogReader
from cofactor.coordinator.cluster.temporary import TemporaryCluster
from cofactor.coordinator.recovery.follow import (
    Monitor,
    cancel_and_settle,
    raise_if_failed,
)

from .update import Update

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
        self._keep = False
        self._heard = time.monotonic()
        head_start = submission.head_start
        self._closed = len(head_start.closed) if head_start else 0
        self._latest = Update([], 0.0, 0, 1, 0)
        if head_start:
            self._latest = Update([], head_start.progress, self._closed, len(head_start.open), 0)
        self._mail: deque[Update] = deque()
        self._bell = threading.Event()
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
                self._latest = update._replace(fragments=[])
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
        else:
            await store.check()
        self._submitted = True
        await persist_async(partial(store.submit, job, self._submission))
        monitor = Monitor(store, partial(store.survey, job))
        reader = LogReader(store, job, tallies_only=self._submission.options.count_only)
        paused = stopped = False
        while True:
            if not stopped and time.monotonic() >= self._deadline:
                self._keep = stopped = True
                await persist_async(partial(cancel_and_settle, store, job))
            survey = await persist_async(monitor.survey)
            self._heard = time.monotonic()
            if not survey.fault:
                await persist_async(partial(reader.advance, survey))
            if not survey.live and (stopped or not paused or survey.state != "cancelled"):
                break
            if self._temporary and paused != (reader.backlog > defaults.MAX_BACKLOG):
                paused = not paused
                await persist_async(partial(store.cancel if paused else store.resume, job))
            if not self._mail:
                await self._deliver(reader, survey)
            await monitor.pause()

        self._keep = survey.state != "done"
        raise_if_failed(survey)
        await self._deliver(reader, survey)
        while reader:
            await (asyncio.sleep(0.005) if self._mail else self._deliver(reader, survey))
        if survey.state == "cancelled" and not stopped:
            raise IncompleteError(f"job {job} was cancelled: `cofactor resume {job}` goes on")

    async def _deliver(self, reader: LogReader, survey: Survey) -> None:
        fragments = await persist_async(reader.take)
        done = self._closed + survey.done
        self._mail.append(Update(fragments, survey.progress, done, survey.open, survey.workers))
        self._heard = time.monotonic()
        self._bell.set()
        if self._temporary and (
            read := [fragment.task for fragment in fragments if fragment.nodes]
        ):
            await persist_async(partial(self._store.discard, self._id, read))

    async def _leave(self) -> None:
        others = asyncio.all_tasks() - {asyncio.current_task()}
        for task in others:
            task.cancel()
        await asyncio.gather(*others, return_exceptions=True)
        try:
            if self._submitted and not self._temporary:
                await self._dispose()
        except ServerError as error:
            log.warning("job %s may still be there: %s", self._id, error)
        finally:
            await self._store.close()

    async def _dispose(self) -> None:
        if self._keep:
            await self._store.cancel(self._id)
            log.warning("job %s is stopped: `cofactor resume` or `cofactor delete` it", self._id)
        else:
            await self._store.delete(self._id)
