"""Waiting for the server to speak, with no thread and no asking over and over."""

import time
from typing import Any

from redis import Redis, exceptions

from cofactor.common import defaults

from .server import Server


class Line:
    """A connection of its own, on which one blocking command stays open between looks."""

    def __init__(self, server: Server, redis: Redis, *command: str | float) -> None:
        """The command ends with the seconds that it blocks."""
        self._server, self._command = server, command
        self._connection: Any = redis.connection_pool.make_connection()
        self._overdue: float | None = None

    def look(self, seconds: float) -> list[Any]:
        """The command's reply in a list, or an empty list if none comes within that time."""
        try:
            with self._server.errors():
                return self._look(seconds)
        except BaseException:
            self.close()
            raise

    def _look(self, seconds: float) -> list[Any]:
        if self._connection.is_outdated:
            self.close()
        if self._overdue is None:
            self._connection.send_command(*self._command)
            self._overdue = time.monotonic() + float(self._command[-1]) + defaults.SILENCE
        if self._connection.can_read(seconds):
            self._overdue = None
            return [self._connection.read_response()]
        if time.monotonic() > self._overdue:
            raise exceptions.TimeoutError("it has fallen silent")
        return []

    def close(self) -> None:
        self._connection.disconnect()
        self._overdue = None
