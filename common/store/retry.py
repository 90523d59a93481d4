"""Waiting through an outage, such as a restart of the server or a cut in the network."""

import asyncio
import logging
import random
import time
from collections.abc import Awaitable, Callable
from typing import TypeVar

from cofactor.common import defaults
from cofactor.common.errors import ServerError

from .server import UnreachableError

log = logging.getLogger("cofactor")
T = TypeVar("T")

Patience = Callable[[ServerError], bool]
"""Says of an error whether to try again."""


def while_unreachable(error: ServerError) -> bool:
    return isinstance(error, UnreachableError)


def at_start() -> Patience:
    """For a service's first contact, where a long silence most likely means a wrong address."""
    deadline = time.monotonic() + defaults.START_PATIENCE
    return lambda error: while_unreachable(error) and time.monotonic() <= deadline


def persist(call: Callable[[], T], patience: Patience = while_unreachable) -> T:
    """Call until the server answers."""
    outage = _Outage(patience)
    while True:
        try:
            return outage.end(call())
        except ServerError as error:
            time.sleep(outage.pause_after(error))


async def persist_async(
    call: Callable[[], Awaitable[T]], patience: Patience = while_unreachable
) -> T:
    outage = _Outage(patience)
    while True:
        try:
            return outage.end(await call())
        except ServerError as error:
            await asyncio.sleep(outage.pause_after(error))


class _Outage:
    """Paces the tries, with one line when the server goes and one when it is back."""

    def __init__(self, patience: Patience) -> None:
        self._patience, self._pause = patience, 0.0

    def pause_after(self, error: ServerError) -> float:
        if not self._patience(error):
            raise error
        if not self._pause:
            log.warning("%s; trying again until it is back", error)
        self._pause = min(defaults.LAST_RETRY, 2 * self._pause or defaults.FIRST_RETRY)
        return self._pause * random.uniform(0.5, 1)

    def end(self, result: T) -> T:
        if self._pause:
            log.info("Redis is back")
        return result
