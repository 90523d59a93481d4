"""The engines that a worker keeps warm, so that a job's next task finds its cache and clauses."""

import logging
import os
import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial

from cofactor.common import defaults
from cofactor.common.graph import budget
from cofactor.common.store import records
from cofactor.common.store.retry import persist
from cofactor.common.store.tasks import Claim, TaskStore
from cofactor.common.tasks import Options

from .engines.contract import Engine
from .engines.factory import make_plan, open_engine
from .engines.shared_caches import SharedCache, SharedCaches
from .exchange import Exchange

log = logging.getLogger("cofactor")


@dataclass(frozen=True)
class Resources:
    """What a worker has of its machine."""

    memory: int | None = None
    caches: SharedCaches = field(default_factory=lambda: SharedCaches.create(1))
    rank: int = 0
    """Its number among the machine's workers."""


@dataclass
class Session:
    """An engine, all of whose fragments so far are committed."""

    engine: Engine
    cache: SharedCache | None
    options: Options
    plan_id: str
    new_plan: bytes
    """The record of a plan that was made here, until the first commit stores it."""
    commits: int = 0
    exchange: Exchange | None = None

    def stop_trading(self) -> None:
        if self.exchange:
            self.exchange.close()


class Sessions:
    def __init__(self, store: TaskStore, resources: Resources) -> None:
        self._store, self._memory, self._caches = store, resources.memory, resources.caches
        self._warm: dict[str, Session] = {}  # the latest last
        self._swept = time.monotonic()

    def open(self, claim: Claim) -> Session:
        """The session for a claim. Raises JobError if what the job has stored is unfit."""
        records.check_version(f"job {claim.job}", claim.version)
        if claim.job in self._warm and self._warm[claim.job].plan_id != claim.plan_id:
            self.drop(claim.job)
        session = self._warm.pop(claim.job, None) or self._start(claim)
        for other in self._warm.values():
            other.stop_trading()
        self._warm[claim.job] = session
        self.trim()
        return session

    def _start(self, claim: Claim) -> Session:
        log.info("job %s: worker %d takes it up", claim.job, os.getpid())
        source = "plan" if claim.plan_id else "formula"
        stored, record = persist(partial(self._store.inputs, claim.job, "options", source))
        options = self._options_here(stored)
        if claim.plan_id:
            plan = records.unpack_bytes("plan", record)
        else:
            # Planning has no checkpoint, so it is cut short if it may be what kills the workers.
            # One loss is no sign of that, and a hurried plan may never finish.
            seconds = 256 / 4.0**claim.losses if claim.losses > 1 else None
            plan = make_plan(records.unpack_formula(record), options, seconds)
            record = records.pack_bytes("plan", plan)
        cache = self._caches.join(plan, options)
        try:
            engine = open_engine(plan, options, cache)
        except BaseException:
            self._caches.leave(cache)
            raise
        new_plan = b"" if claim.plan_id else record
        return Session(engine, cache, options, records.plan_id(record), new_plan)

    def _options_here(self, stored: bytes | None) -> Options:
        """A job's options, with the memory that this worker has for it."""
        options = records.unpack_options(stored)
        asked = [memory for memory in (self._memory, options.memory) if memory]
        memory = min(asked) if asked else budget.usual_memory(max(1, self._caches.workers))
        return replace(options, memory=memory)

    def trim(self) -> None:
        """Drop the oldest engines until those left are within the latest job's cap on memory."""
        while len(self._warm) > 1:
            sessions = list(self._warm.values())
            cap = budget.cache_bytes(sessions[-1].options)
            if len(sessions) <= defaults.WARM_JOBS and sum(map(self._bytes_of, sessions)) <= cap:
                return
            self.drop(next(iter(self._warm)))

    def _bytes_of(self, session: Session) -> int:
        return session.engine.cache_bytes // (self._caches.workers if session.cache else 1)

    def drop(self, job: str) -> None:
        if session := self._warm.pop(job, None):
            session.stop_trading()
            self._caches.leave(session.cache)

    def sweep(self, ended: Callable[[list[str]], list[str]], running: str | None = None) -> None:
        """Now and then, free what is kept for jobs that have ended, here or by a dead worker."""
        if time.monotonic() - self._swept >= defaults.SWEEP_PERIOD:
            self._swept = time.monotonic()
            for job in ended([job for job in self._warm if job != running]):
                self.drop(job)
            self._caches.free_unused()

    def clear(self) -> None:
        for job in list(self._warm):
            self.drop(job)
