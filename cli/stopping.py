"""When a command must stop early: at its timeout, at Ctrl-C, or when it is told to end."""

import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Self

from cofactor.common import defaults
from cofactor.common.deadline import Deadline, T
from cofactor.common.errors import IncompleteError

from .display.console import Exit

_LONGEST = 10**8
"""Seconds that every system's alarm can wait."""


class Stop(Deadline):
    """A command's deadline, which may use signals as a library may not.

    What runs in a `with` block stops by itself. An alarm ends all else that is `enforced`.
    """

    def __init__(self, timeout: float | None = None) -> None:
        super().__init__(timeout)
        self._writing = self._is_enforced = False

    def __enter__(self) -> Self:
        self._clear_alarm()
        self._previous = signal.getsignal(signal.SIGINT)
        if self._previous is signal.default_int_handler:
            signal.signal(signal.SIGINT, self._interrupt)
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> bool:
        signal.signal(signal.SIGINT, self._previous)
        self._set_alarm()
        return super().__exit__(kind)

    @property
    def exit(self) -> Exit:
        return Exit.INTERRUPTED if self.interrupted else Exit.INCOMPLETE

    @contextmanager
    def enforced(self) -> Iterator[None]:
        self._is_enforced = self.seconds_left is not None
        self._set_alarm()
        try:
            yield
        finally:
            self.release()

    def release(self) -> None:
        """No alarm from now on, lest it cost what has been found."""
        self._clear_alarm()
        self._is_enforced = False

    def pace(self, blocks: Iterator[None]) -> Iterator[None]:
        """Pass blocks on until the stop. The first Ctrl-C waits for one, so no line is torn."""
        self.release()
        grace = defaults.WRITE_GRACE if self.is_past() else 0
        self._writing = True
        try:
            for block in blocks:
                yield block
                if self.is_past(grace):
                    break
        except IncompleteError:  # The alarm rang in a step that is `limiting`.
            if not self.is_past():
                raise
        finally:
            self._writing = False
        if self.interrupted and not grace:
            raise KeyboardInterrupt

    def limiting(self, steps: Iterator[T]) -> Iterator[T]:
        """They write nothing, so neither the alarm nor Ctrl-C need wait for one."""

        def step() -> T:
            self._writing = False
            try:
                with self.enforced():
                    return next(steps)
            finally:
                self._writing = True

        return iter(step, None)

    def _interrupt(self, *_: object) -> None:
        patient = self._writing and not self.interrupted
        self.interrupt()
        if not patient:
            raise KeyboardInterrupt

    def _set_alarm(self) -> None:
        if self._is_enforced and (left := self.seconds_left):
            signal.signal(signal.SIGALRM, self._ring)
            signal.setitimer(signal.ITIMER_REAL, min(left + defaults.WRITE_GRACE / 2, _LONGEST))

    def _clear_alarm(self) -> None:
        if self._is_enforced:
            signal.setitimer(signal.ITIMER_REAL, 0)

    def _ring(self, *_: object) -> None:
        raise self.error("the answer was not ready")


@contextmanager
def tidy_termination() -> Iterator[None]:
    """Unwind at SIGTERM and SIGHUP, which removes a draft of the output, or a stream's job."""
    numbers = [n for n in (signal.SIGTERM, signal.SIGHUP) if signal.getsignal(n) == signal.SIG_DFL]
    for number in numbers:
        signal.signal(number, lambda caught, _: sys.exit(128 + caught))
    try:
        yield
    finally:
        for number in numbers:
            signal.signal(number, signal.SIG_DFL)
