"""The workers of one machine keep the counts of a count-only job in one cache.

A cache is a file in memory with no name, made before the workers are, so nothing outlives them.
The plan that it serves stands at its end. Whoever uses it holds a shared lock, which the system
takes back from a process that dies.
"""

import fcntl
import os
import sys
import time
from contextlib import suppress
from typing import NamedTuple, Self

from cofactor.common import defaults
from cofactor.common.tasks import Options
from cofactor.kernel import search


class SharedCache(NamedTuple):
    file: int
    size: int


class SharedCaches:
    def __init__(self, workers: int, files: list[int]) -> None:
        self.workers, self.files = workers, files
        self._joined: list[int] = []

    @classmethod
    def create(cls, workers: int, plans: int = defaults.SHARED_CACHES) -> Self:
        """Only Linux has such files. Without them, `join` finds nothing."""
        files = []
        if sys.platform == "linux" and workers > 1:
            with suppress(AttributeError, OSError):
                for _ in range(plans):
                    files.append(os.memfd_create("cofactor-cache"))
        return cls(workers, files)

    def close(self) -> None:
        while self.files:
            os.close(self.files.pop())

    def join(self, plan: bytes, options: Options) -> SharedCache | None:
        """The plan's cache, to which each worker gives its `memory`. None if it cannot have one."""
        if not options.count_only or options.engine != "native":
            return None
        size = search.cache_size(self.workers, options.memory)
        for file in sorted(self.files, key=lambda file: not _serves(file, plan, size)):
            if file not in self._joined and _try_to_join(file, plan, size):
                self._joined.append(file)
                return SharedCache(file, size)
        return None

    def leave(self, cache: SharedCache | None) -> None:
        """Takes what `join` gave. The engine that had it must not run again."""
        if cache:
            self._joined.remove(cache.file)
            fcntl.lockf(cache.file, fcntl.LOCK_UN)
            self.free_unused()

    def free_unused(self) -> None:
        for file in self.files:
            if file not in self._joined and os.fstat(file).st_size and _lock(file, fcntl.LOCK_EX):
                os.ftruncate(file, 0)
                fcntl.lockf(file, fcntl.LOCK_UN)


def _try_to_join(file: int, plan: bytes, size: int) -> bool:
    if _lock(file, fcntl.LOCK_EX) and not _serves(file, plan, size):
        with suppress(OSError):
            os.ftruncate(file, 0)
            os.pwrite(file, plan, size)
    if _wait_to_share(file) and _serves(file, plan, size):
        return True
    fcntl.lockf(file, fcntl.LOCK_UN)
    return False


def _wait_to_share(file: int) -> bool:
    """Another worker may be setting it up, but may also have been stopped in the middle of that."""
    for _ in range(100):
        if _lock(file, fcntl.LOCK_SH):
            return True
        time.sleep(0.005)
    return False


def _serves(file: int, plan: bytes, size: int) -> bool:
    return os.fstat(file).st_size == size + len(plan) and os.pread(file, len(plan), size) == plan


def _lock(file: int, kind: int) -> bool:
    try:
        fcntl.lockf(file, kind | fcntl.LOCK_NB)
    except OSError:
        return False
    return True
