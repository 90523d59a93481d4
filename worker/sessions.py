"""The engines that a worker keeps warm, so that a job's next task finds its cache and clauses."""

import logging
import os
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from ..common import records
from ..common.store.tasks import Claim
from ..common.tasks import Options
from .engine import Engine, make_plan, open_engine
from .exchange import Exchange

log = logging.getLogger("cofactor")

MOST = 4
"""Jobs with a warm engine."""
SPARE_BYTES = 1 << 30
"""With no cap on memory, other jobs' engines go once all caches together are this large."""


@dataclass
class Session:
    """An engine, all of whose fragments so far are committed."""

    engine: Engine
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
    def __init__(self, inputs: Callable[..., list[Any]], memory: int | None) -> None:
        self._inputs, self._memory = inputs, memory
        self._warm: dict[str, Session] = {}  # the latest last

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
        stored, record, counts = self._inputs(claim.job, "options", source, "counts")
        options = records.unpack_options(stored)
        if self._memory:
            options = replace(options, memory=min(self._memory, options.memory or self._memory))
        if claim.plan_id:
            engine = open_engine(records.unpack_bytes("plan", record), options)
            if counts:
                engine.import_counts(records.unpack_bytes("counts", counts))
            return Session(engine, options, records.plan_id(record), b"")
        # Planning has no checkpoint, so after a loss it is cut short like the search.
        seconds = 16 / 4.0**claim.losses if claim.losses else None
        plan = make_plan(records.unpack_formula(record), options, seconds)
        record = records.pack_bytes("plan", plan)
        return Session(open_engine(plan, options), options, records.plan_id(record), record)

    def trim(self) -> None:
        """Drop the oldest engines until those left are within the latest job's cap on memory."""
        while len(self._warm) > 1:
            sessions = list(self._warm.values())
            cap = sessions[-1].options.memory or SPARE_BYTES
            if len(sessions) <= MOST and sum(s.engine.cache_bytes for s in sessions) <= cap:
                return
            self.drop(next(iter(self._warm)))

    def drop(self, job: str) -> None:
        if session := self._warm.pop(job, None):
            session.stop_trading()

    def clear(self) -> None:
        for job in list(self._warm):
            self.drop(job)
