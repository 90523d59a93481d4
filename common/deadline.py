"""The moment at which a question's time runs out."""

import math
import time

from .errors import IncompleteError


class Deadline:
    """A timeout that begins before the input is read."""

    def __init__(self, timeout: float | None = None) -> None:
        self._moment = time.monotonic() + (timeout or math.inf)

    @property
    def seconds_left(self) -> float | None:
        return None if self._moment == math.inf else max(1e-3, self._moment - time.monotonic())

    def check(self) -> None:
        if time.monotonic() > self._moment:
            raise IncompleteError("time ran out while the formula was read: allow more")


NEVER = Deadline()
