"""When a command must stop early: at its timeout, at Ctrl-C, or when it is told to end."""

import math
import signal
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Self

from cofactor.common import defaults

from .display.console import Exit


class Stop:
    """Within it, Ctrl-C ends the block quietly and is remembered, so that a result can follow."""

    def __init__(self, timeout: float | None = None) -> None:
        self.interrupted = False
        self._moment = time.monotonic() + (timeout or math.inf)
        self._writing = False

    def __enter__(self) -> Self:
        self._previous = signal.getsignal(signal.SIGINT)
        if self._previous is signal.default_int_handler:
            signal.signal(signal.SIGINT, self._interrupt)
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> bool:
        signal.signal(signal.SIGINT, self._previous)
        return kind is KeyboardInterrupt

    @property
    def seconds_left(self) -> float | None:
        return None if self._moment == math.inf else max(1e-3, self._moment - time.monotonic())

    @property
    def reason(self) -> str:
        if self.interrupted:
            return "interrupted"
        return "time ran out" if time.monotonic() >= self._moment else "the job is not finished"

    @property
    def exit(self) -> Exit:
        return Exit.INTERRUPTED if self.interrupted else Exit.INCOMPLETE

    def pace(self, blocks: Iterator[None]) -> Iterator[None]:
        """Pass blocks on until the stop. The first Ctrl-C waits for one, so no line is torn."""
        grace = defaults.WRITE_GRACE if time.monotonic() >= self._moment else 0
        self._writing = True
        try:
            for block in blocks:
                yield block
                if time.monotonic() >= self._moment + grace:
                    break
        finally:
            self._writing = False
        if self.interrupted and not grace:
            raise KeyboardInterrupt

    def _interrupt(self, *_: object) -> None:
        patient = self._writing and not self.interrupted
        self.interrupted = True
        self._moment = min(self._moment, time.monotonic())
        if not patient:
            raise KeyboardInterrupt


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
