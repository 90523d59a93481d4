"""Cofactor's RQ worker.

RQ's loop and registries are kept, so `rq info` shows the queue and the workers. Its way of running
a job is not: that imports whatever a job names, takes 20 round trips, and notices a death after
minutes. No field of an RQ job is ever read here. Its id says which task to run.
"""

import logging
import os
import signal
import socket
import threading
import time
from contextlib import suppress
from functools import partial
from typing import Any

import msgpack
from redis import Redis
from rq import Queue, SimpleWorker
from rq.job import Job
from rq.utils import now

from cofactor.common import defaults
from cofactor.common.errors import ServerError
from cofactor.common.store import keys
from cofactor.common.store.retry import persist
from cofactor.common.store.server import FullError, Server
from cofactor.common.store.tasks import Claim, StandByError, TaskStore

from .runner import Runner
from .sessions import Resources

log = logging.getLogger("cofactor")


def worker_name(pid: int, token: str) -> str:
    """`token` tells supervisors apart, because containers repeat both host names and pids.

    It has no hyphen, and so the server can read it off as the worker's machine.
    """
    return f"{socket.gethostname()}-{pid}-{token}"


class Worker(SimpleWorker):
    def __init__(self, server: Server, name: str, resources: Resources) -> None:
        self._store = TaskStore(server, name)
        self._runner = Runner(self._store, resources)
        self._claim: Claim | None = None
        self._ended = threading.Event()
        self._pulse = threading.Thread(target=self._beat, daemon=True)
        super().__init__(
            [keys.QUEUE_NAME],
            name=name,
            connection=self._store.redis,
            serializer=msgpack,
            prepare_for_work=False,
        )
        self.hostname, self.pid = socket.gethostname(), os.getpid()
        self.birth_date = now()

    def succeed(self, predecessor: str, cause: str) -> None:
        """Report the death of the worker that this one replaces, so its task need not wait."""
        persist(partial(self._store.leave, predecessor, cause))

    def bootstrap(self, *_: Any, **__: Any) -> None:
        persist(self._renew)
        self._pulse.start()
        log.info("worker %s is ready at %s", self.name, self._store.server)

    def dequeue_job_and_maintain_ttl(self, *_: Any, **__: Any) -> tuple[Job, Queue] | None:
        look = partial(self._look_for_work, time.monotonic())
        with suppress(ServerError):  # It was told to stop during an outage.
            while not self._runner.stopping:
                if claim := persist(look, lambda _: not self._runner.stopping):
                    self._claim = claim
                    job = Job(keys.RQ_ID % (claim.job, claim.task), self.connection)
                    return job, self.queues[0]
        return None

    def _look_for_work(self, idle_since: float) -> Claim | None:
        if time.monotonic() - idle_since > defaults.COLD_AFTER:
            self._runner.sessions.clear()
        try:
            self._runner.sessions.sweep(self._store.ended)
            claim = self._store.claim()
            if isinstance(claim, Claim):
                return claim
            if isinstance(claim, str):
                log.warning("dropped RQ job %r: it is not a task of Cofactor's", claim)
            else:
                self._wait()
        except (FullError, StandByError):  # A full server refuses to block.
            time.sleep(defaults.REPAIR_PERIOD)
        return None

    def _wait(self) -> None:
        while not self._runner.stopping and not self._store.wait(defaults.IDLE_GLANCE):
            self._runner.sessions.sweep(self._store.ended)

    def execute_job(self, job: Job, queue: Queue) -> None:
        assert self._claim
        try:
            self._runner.run(self._claim)
        except ServerError as error:
            log.error("%s", error)
        self._claim = None

    def teardown(self) -> None:
        self._ended.set()
        self._pulse.join()
        with suppress(ServerError):
            self._store.leave(self.name, "it was stopped")
        log.info("worker %s has stopped", self.name)

    def _beat(self) -> None:
        """Runs beside the search, which releases the GIL."""
        while not self._ended.wait(defaults.LEASE / 4):
            with suppress(ServerError):
                self._renew()

    def _renew(self) -> None:
        self.last_heartbeat = now()
        self._runner.heartbeat(self.serialize())

    def request_stop(self, *_: Any) -> None:
        self._runner.stopping = True

    def _install_signal_handlers(self) -> None:
        signal.signal(signal.SIGTERM, self.request_stop)

    # What follows is left out of RQ's loop: it costs round trips, or touches others' keys.

    def heartbeat(self, *_: Any, **__: Any) -> None:
        pass

    def check_for_suspension(self, burst: bool) -> None:
        pass  # The claim does.

    def run_maintenance_tasks(self) -> None:
        pass

    def _set_connection(self, connection: Redis) -> Redis:
        return connection
