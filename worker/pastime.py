"""What a worker does while it waits for a task: it may be invited to rival a job's planning."""

import logging
import threading
import time
from contextlib import suppress

from cofactor.common import defaults
from cofactor.common.errors import CofactorError
from cofactor.common.store import records
from cofactor.common.store.tasks import Invitation, TaskStore

from .rivals import count_as_rival
from .sessions import Sessions

log = logging.getLogger("cofactor")


class Pastime:
    """It has a thread of its own and no lease, so to the server the worker is still idle."""

    def __init__(self, store: TaskStore, sessions: Sessions) -> None:
        self._store, self._sessions = store, sessions
        self._over = threading.Event()

    def begin(self, invitation: Invitation) -> None:
        self.end()
        self._over = threading.Event()
        threading.Thread(target=self._rival, args=[*invitation, self._over], daemon=True).start()

    def end(self) -> None:
        self._over.set()

    def _rival(self, job: str, number: int, over: threading.Event) -> None:
        looked = time.monotonic()

        def is_wanted() -> bool:
            nonlocal looked
            if time.monotonic() - looked >= defaults.IDLE_GLANCE:
                looked = time.monotonic()
                if not self._store.lacks_plan(job):
                    return False
            return not over.is_set()

        log.info("job %s: worker %s is rival %d of its planning", job, self._store.worker, number)
        with suppress(CofactorError):  # Whatever is amiss, the job's own worker will report.
            stored, record = self._store.inputs(job, "options", "formula")
            formula, options = records.unpack_formula(record), self._sessions.options_here(stored)
            if plan := count_as_rival(formula, options, number, is_wanted):
                self._store.overtake(job, records.pack_bytes("plan", plan))
                log.info("job %s: rival %d has the count", job, number)
