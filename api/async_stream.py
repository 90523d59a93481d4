"""The result of `Client.stream`."""

from __future__ import annotations

import asyncio
import weakref
from collections import deque
from collections.abc import AsyncIterator, Awaitable, Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import TYPE_CHECKING, Any, Self

from .stream import Reading, T

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


class AsyncStream:
    """As `Stream`, for `async for` and `async with`. A thread of its own does the reading."""

    def __init__(self, prepare: Callable[[], Awaitable[Reading]]) -> None:
        self._prepare = prepare
        self._reading: Reading | None = None
        self._steps: Iterator[list[list[int]]] | None = None
        self._ready: deque[list[int]] = deque()
        self._is_closed = False

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.close()

    def __aiter__(self) -> Self:
        return self

    async def __anext__(self) -> list[int]:
        while not self._ready and not self._is_closed:
            self._steps = self._steps or (await self._open()).lists()
            self._ready += await self._step(self._steps)
        if self._is_closed:
            raise StopAsyncIteration
        return self._ready.popleft()

    async def batches(self, size: int) -> AsyncIterator[NDArray[np.bool_]]:
        """Arrays of `size` rows but for the last, with a column for each shown variable."""
        steps = (await self._open()).arrays(size)
        while not self._is_closed:
            for table in await self._step(steps):
                yield table

    async def close(self) -> None:
        was_open, self._is_closed = self._reading and not self._is_closed, True
        if was_open:
            await asyncio.to_thread(self._end)

    async def _open(self) -> Reading:
        if not self._reading:
            self._reading = await self._prepare()
            self._thread = ThreadPoolExecutor(1)
            self._pending: Any = None
            self._end = weakref.finalize(self, _end_reading, self._thread, self._reading)
        return self._reading

    async def _step(self, steps: Iterator[list[T]]) -> list[T]:
        """A step whose waiter is cancelled, as by `wait_for`, is kept for the next."""
        self._pending = self._pending or asyncio.wrap_future(self._thread.submit(next, steps, None))
        await asyncio.wait([self._pending])
        pending, self._pending = self._pending, None
        step: list[T] | None = pending.result()
        if step is None:
            await self.close()
        return step or []


def _end_reading(thread: ThreadPoolExecutor, reading: Reading) -> None:
    thread.shutdown()
    reading.close()
