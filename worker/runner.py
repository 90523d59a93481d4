"""The one function that a worker runs: search a task for a while, then commit what was found."""

import logging
import time
from collections.abc import Mapping
from contextlib import suppress
from functools import partial
from typing import Any

from cofactor.common import defaults
from cofactor.common.archive.archive import ArchiveError
from cofactor.common.errors import CofactorError, InputError, JobError, ServerError
from cofactor.common.graph import budget
from cofactor.common.store import keys, records
from cofactor.common.store.retry import persist
from cofactor.common.store.server import FullError
from cofactor.common.store.tasks import Claim, TaskStore
from cofactor.common.tasks import Task

from . import pacing
from .exchange import Exchange
from .moving import move
from .sessions import Resources, Session, Sessions

log = logging.getLogger("cofactor")


class Runner:
    def __init__(self, store: TaskStore, resources: Resources) -> None:
        self.store, self._rank = store, resources.rank
        self.stopping = False
        self._turn: pacing.Turn | None = None
        self._deaf_until = 0.0
        self.sessions = Sessions(store, resources)

    def heartbeat(self, about: Mapping[str, Any]) -> None:
        """For another thread, while this one searches."""
        if not (turn := self._turn):
            self.store.heartbeat(None, about)
        elif self.store.heartbeat(
            turn.claim, about, turn.spend(), may_yield=turn.age >= defaults.TURN
        ):
            turn.is_over = True

    def run(self, claim: Claim) -> None:
        self._turn = pacing.Turn(claim)
        try:
            self._run(self._turn)
        finally:
            self._turn = None

    def _run(self, turn: pacing.Turn) -> None:
        claim, failure = turn.claim, None
        try:
            if self._attempt(turn):
                return
        except FullError as error:
            if not persist(partial(self.store.throttle, claim.job)):
                failure = f"{error}, then run `cofactor resume {claim.job}`"
        except CofactorError as error:
            failure = str(error)
        except MemoryError:
            failure = "a worker ran out of memory: lower its --memory, then resume the job"
        except Exception as error:
            log.exception("job %s: task %.8s raised", claim.job, claim.task)
            failure = f"a task raised {error!r}, which is a bug in Cofactor"
        # The engine's later fragments would refer to this one, which is not stored.
        self.sessions.drop(claim.job)
        if failure:
            log.error("job %s failed: %s", claim.job, failure)
            persist(partial(self.store.fail, claim, failure))
        else:
            log.info("job %s: task %.8s is no longer wanted", claim.job, claim.task)
        persist(partial(self.store.release, claim))

    def _attempt(self, turn: pacing.Turn) -> bool:
        """Whether the task was committed."""
        claim = turn.claim
        if claim.task == keys.MOVE:
            return self._move(claim)
        session = self.sessions.open(claim)
        task = Task(claim.task, records.unpack_bytes("task", claim.record), 1.0)
        session.engine.start(task, claim.alone)
        self._search(turn, session)
        grain = 0.0 if self.stopping else pacing.grain(claim.crowd, turn.age)
        fragment, children = session.engine.hand_back(grain)
        commit = partial(
            self.store.commit,
            claim,
            fragment,
            children,
            earlier=session.commits,
            plan=session.new_plan,
            spent=turn.spend(),
            core_use=budget.core_use(fragment, session.options),
        )
        if not persist(commit):  # Even a worker that is stopping has work to hand back.
            return False
        session.commits += 1
        session.new_plan = b""
        log.debug(
            "job %s: task %.8s: %.3f s, %d children", claim.job, claim.task, turn.age, len(children)
        )
        return True

    def _move(self, claim: Claim) -> bool:
        records.check_version(f"job {claim.job}", claim.version)
        try:
            move(self.store, claim.job, lambda: self.stopping)
        except (ArchiveError, InputError) as error:
            raise JobError(f"{error}, then run `cofactor resume {claim.job}`") from None
        return True

    def _search(self, turn: pacing.Turn, session: Session) -> None:
        """Run until it is time to hand back."""
        claim = turn.claim
        if session.options.count_only and not session.exchange:
            # Workers with one cache have nothing to tell one another.
            group = f"{session.plan_id}:{self._rank if session.cache else 0}"
            session.exchange = Exchange(self.store, claim.job, group, session.engine)
        checkpoint = turn.age + pacing.checkpoint(claim.eager_for, claim.losses)
        grace = pacing.grace(claim.crowd)
        while True:
            if session.exchange:
                session.exchange.trade()
            seconds = session.exchange.slice if session.exchange else defaults.SLICE
            if session.engine.run(seconds) or self.stopping or turn.is_over:
                return
            if session.exchange and session.exchange.is_left_out():
                return
            if turn.age >= checkpoint or (turn.age >= grace and self._is_victim(claim)):
                return
            self.sessions.trim()
            with suppress(ServerError):
                self.sessions.sweep(self.store.ended, running=claim.job)

    def _is_victim(self, claim: Claim) -> bool:
        """The search goes on through an outage. Its commit waits, or says what is wrong."""
        try:
            return time.monotonic() >= self._deaf_until and self.store.is_victim(claim)
        except ServerError:
            self._deaf_until = time.monotonic() + defaults.LAST_RETRY
            return False
