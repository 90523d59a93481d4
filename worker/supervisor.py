"""Forks processes and replaces those that die. It imports nothing heavy, and starts no thread."""

import logging
import math
import os
import select
import signal
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple, NoReturn, Self

from cofactor.common import defaults

log = logging.getLogger("cofactor")

SIGNALS = signal.SIGTERM, signal.SIGINT, signal.SIGHUP, signal.SIGCHLD


class Death(NamedTuple):
    pid: int
    cause: str


@dataclass
class Child:
    role: str
    main: Callable[[Death | None], object]
    """Runs in the new process. It is told how the one before it died."""
    pid: int | None = None
    death: Death | None = None
    due: float = 0.0
    """When it may be started again. One that keeps dying is started once a second."""


class Supervisor:
    """Owns the process's signals while it is open, and leaves no child behind."""

    def __init__(self) -> None:
        self._children: list[Child] = []
        self._stop = False
        self._wake, self._ring = os.pipe()

    def __enter__(self) -> Self:
        os.set_blocking(self._ring, False)
        signal.set_wakeup_fd(self._ring, warn_on_full_buffer=False)
        for number in SIGNALS:
            if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:  # nohup
                signal.signal(number, self._on_signal)
        return self

    def __exit__(self, *_: object) -> None:
        self.stop(grace=0)

    def _on_signal(self, number: int, _: object) -> None:
        self._stop |= number != signal.SIGCHLD

    def start(self, role: str, main: Callable[[Death | None], object]) -> None:
        self._children.append(Child(role, main))
        self._fork(self._children[-1])

    def is_troubled(self) -> bool:
        """For the time before `watch`: whether a child has died, or a signal has said stop."""
        return self._stop or bool(self._reap())

    def watch(self, lifeline: int | None = None, most_deaths: float = math.inf) -> None:
        """Keep the children alive, until a signal says stop or the pipe `lifeline` closes."""
        while not self._stop and most_deaths > 0:
            for child in self._reap():
                assert child.death
                most_deaths -= 1
                log.warning("%s %d %s: starting another", child.role, *child.death)
            waiting = [child for child in self._children if child.pid is None]
            for child in waiting:
                if child.due <= time.monotonic():
                    self._fork(child)
            if lifeline in self._sleep(0.1 if waiting else None, lifeline):
                return

    def stop(self, role: str | None = None, grace: float = defaults.STOP_GRACE) -> None:
        """End the children of a role, or all. Those still there after `grace` are killed."""
        leaving = [child for child in self._children if role in (None, child.role)]
        deadline = time.monotonic() + grace
        if grace:
            self._signal(leaving, signal.SIGTERM)
        while any(child.pid for child in leaving):
            left = deadline - time.monotonic()
            if left <= 0:
                self._signal(leaving, signal.SIGKILL)
            self._sleep(left if left > 0 else 0.1)
            self._reap()

    @staticmethod
    def _signal(children: list[Child], number: int) -> None:
        for child in children:
            if child.pid:
                os.kill(child.pid, number)

    def _sleep(self, seconds: float | None, lifeline: int | None = None) -> list[int]:
        pipes = [self._wake] if lifeline is None else [self._wake, lifeline]
        ready = select.select(pipes, [], [], seconds)[0]
        if self._wake in ready:
            os.read(self._wake, 4096)
        return ready

    def _reap(self) -> list[Child]:
        dead = []
        for child in self._children:
            if child.pid and (result := os.waitpid(child.pid, os.WNOHANG))[0]:
                child.death, child.pid = Death(child.pid, _cause(result[1])), None
                dead.append(child)
        return dead

    def _fork(self, child: Child) -> None:
        child.due = time.monotonic() + 1
        parent = os.getpid()
        # A signal that comes before the child has its own handlers must not run the parent's.
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, SIGNALS)
        child.pid = os.fork()
        if child.pid == 0:
            _live(child, parent)
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)


def _live(child: Child, parent: int) -> NoReturn:
    code = 1
    try:
        signal.set_wakeup_fd(-1)
        for number in SIGNALS:
            # A terminal signals the whole group, and the supervisor decides what follows.
            from_terminal = number in (signal.SIGINT, signal.SIGHUP)
            signal.signal(number, signal.SIG_IGN if from_terminal else signal.SIG_DFL)
        signal.pthread_sigmask(signal.SIG_UNBLOCK, SIGNALS)
        _die_with(parent)
        _take_proxies_from_environment()
        child.main(child.death)
        code = 0
    except BaseException as error:
        log.error("%s %d: %s", child.role, os.getpid(), error or repr(error))
    finally:
        os._exit(code)


def _take_proxies_from_environment() -> None:
    """If that has no word on them, urllib asks macOS, which crashes a forked process."""
    if not any(value and name.lower().endswith("_proxy") for name, value in os.environ.items()):
        os.environ["no_proxy"] = "*"


def _die_with(parent: int) -> None:
    """Only Linux can promise this."""
    if sys.platform == "linux":
        with suppress(ImportError):
            import ctypes

            set_parent_death_signal = 1
            ctypes.CDLL(None).prctl(set_parent_death_signal, int(signal.SIGKILL))
    if os.getppid() != parent:
        os._exit(1)


def _cause(status: int) -> str:
    code = os.waitstatus_to_exitcode(status)
    if code >= 0:
        return f"exited with code {code}"
    names = {number.value: number.name for number in signal.Signals}
    return f"was killed by {names.get(-code, f'signal {-code}')}"
