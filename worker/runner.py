"""The one function that a worker runs: search a task for a while, then commit what was found."""

import logging
import time
from functools import partial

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
        self.sessions = Sessions(lambda *names: persist(lambda: store.inputs(*names)), resources)

    def run(self, claim: Claim) -> None:
        failure = None
        try:
            if self._attempt(claim):
                return
        except FullError as error:
            if not persist(partial(self.store.hold, claim.job)):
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
            persist(partial(self.store.fail, claim.job, failure))
        else:
            log.info("job %s: task %.8s is no longer wanted", claim.job, claim.task)
        persist(partial(self.store.release, claim))

    def _attempt(self, claim: Claim) -> bool:
        """Whether the task was committed."""
        if claim.task == keys.MOVE:
            return self._move(claim)
        began = time.monotonic()
        session = self.sessions.open(claim)
        task = Task(claim.task, records.unpack_bytes("task", claim.record), 1.0)
        session.engine.start(task, claim.alone)
        charged = self._search(claim, session, began)
        fragment, children = session.engine.hand_back()
        commit = partial(
            self.store.commit,
            claim,
            fragment,
            children,
            earlier=session.commits,
            plan=session.new_plan,
            spent=time.monotonic() - charged,
            core_use=budget.core_use(fragment, session.options),
        )
        if not persist(commit):  # Even a worker that is stopping has work to hand back.
            return False
        session.commits += 1
        session.new_plan = b""
        took = time.monotonic() - began
        log.debug(
            "job %s: task %.8s: %.3f s, %d children", claim.job, claim.task, took, len(children)
        )
        return True

    def _move(self, claim: Claim) -> bool:
        records.check_version(f"job {claim.job}", claim.version)
        try:
            move(self.store, claim.job, lambda: self.stopping)
        except (ArchiveError, InputError) as error:
            raise JobError(f"{error}, then run `cofactor resume {claim.job}`") from None
        return True

    def _search(self, claim: Claim, session: Session, charged: float) -> float:
        """Run until it is time to hand back. Returns up to when the job was charged for it."""
        if session.options.count_only and not session.exchange:
            # Workers with one cache have nothing to tell one another.
            group = f"{session.plan_id}:{self._rank if session.cache else 0}"
            session.exchange = Exchange(self.store.redis, claim.job, group, session.engine)
        checkpoint = pacing.checkpoint(claim.eager_for, claim.losses)
        began, next_poll = time.monotonic(), pacing.poll_interval(0)
        while True:
            if session.exchange:
                session.exchange.trade()
            seconds = session.exchange.slice if session.exchange else defaults.SLICE
            if session.engine.run(seconds) or self.stopping:
                return charged
            now = time.monotonic()
            age = now - began
            if age >= checkpoint:
                return charged
            if age >= next_poll:
                spent, charged, next_poll = now - charged, now, age + pacing.poll_interval(age)
                self.sessions.trim()
                try:
                    self.sessions.sweep(self.store.ended, running=claim.job)
                    if self.store.poll(claim, spent, may_yield=age >= defaults.TURN):
                        return charged
                except ServerError:
                    return charged  # The commit waits for the server, or says what is wrong.
