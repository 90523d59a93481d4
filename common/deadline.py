"""When a question must stop: at its timeout, or at Ctrl-C."""

import math
import time
from collections.abc import Callable, Iterator
from typing import Self, TypeVar

from .errors import IncompleteError

T = TypeVar("T")


class Deadline:
    """A timeout that begins before the input is read.

    In a `with` block, Ctrl-C ends the block and the time, so that what was found can be told.
    """

    def __init__(self, timeout: float | None = None) -> None:
        self._timeout = timeout or math.inf
        self.interrupted = False
        self.restart()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> bool:
        if kind is KeyboardInterrupt:
            self.interrupt()
        return kind is KeyboardInterrupt

    def restart(self) -> None:
        self._moment = time.monotonic() + self._timeout

    def interrupt(self) -> None:
        self.interrupted = True
        self._moment = min(self._moment, time.monotonic())

    def is_past(self, grace: float = 0) -> bool:
        return time.monotonic() >= self._moment + grace

    @property
    def seconds_left(self) -> float | None:
        return None if self._moment == math.inf else max(1e-3, self._moment - time.monotonic())

    @property
    def reason(self) -> str:
        """Why an answer is not complete."""
        if self.interrupted:
            return "interrupted"
        return "time ran out" if self.is_past() else "the job is not finished"

    def check(self, during: str = "the formula was read") -> None:
        if self.is_past():
            raise IncompleteError(f"time ran out while {during}: allow more")

    def checker(self, during: str) -> Callable[[], None]:
        return lambda: self.check(during)

    def limiting(self, steps: Iterator[T]) -> Iterator[T]:
        """The same steps, of which a command can cut a long one short. A library cannot."""
        return steps

    def error(self, so_far: str) -> BaseException:
        """For a caller who wants the whole answer. An interrupt goes on its way, with a note."""
        if not self.interrupted:
            return IncompleteError(f"{self.reason}: {so_far}")
        interrupt = KeyboardInterrupt()
        interrupt.add_note(so_far)
        return interrupt


NEVER = Deadline()
