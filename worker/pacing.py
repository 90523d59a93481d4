"""How long a worker searches before it hands back. All times are in seconds."""

import time

from cofactor.common import defaults
from cofactor.common.store.tasks import Claim


def checkpoint(eager_for: float | None, losses: int) -> float:
    """A task that was lost gets a much shorter run, so that bad luck cannot lose it many times."""
    usual = (
        defaults.CHECKPOINT
        if eager_for is None
        else min(max(eager_for, defaults.FIRST_CHECKPOINT), defaults.CHECKPOINT)
    )
    return max(usual / 4.0**losses, defaults.SLICE)


def grace(crowd: int) -> float:
    """How long a task runs before a call is heard. In a crowd, the server's time is dear."""
    return min(crowd * defaults.GRACE_PER_WORKER, defaults.LONGEST_GRACE)


def grain(crowd: int, age: float) -> float:
    """The share of a task's time below which a branch is better finished than handed back."""
    return grace(crowd) / max(age, 2 * grace(crowd), defaults.SLICE) / 2


class Turn:
    """A worker's time with one task, as the search and the heartbeat's thread both see it."""

    def __init__(self, claim: Claim) -> None:
        self.claim = claim
        self.is_over = False
        self._began = self._charged = time.monotonic()

    @property
    def age(self) -> float:
        return time.monotonic() - self._began

    def spend(self) -> float:
        """The time that the job has not been charged for yet."""
        before, self._charged = self._charged, time.monotonic()
        return self._charged - before
