"""redis-py's connections, made fit for slow links and for failovers.

Its timeout bounds a whole write, and a whole asynchronous reply. Here it bounds silence. And its
pools stay with a server that has been demoted, while these all leave once one has noticed.
"""

import asyncio
import math
from collections.abc import Iterable, Iterator
from typing import Any

from redis import exceptions

from cofactor.common import defaults

from .address import Sentinels


class Route:
    """What all connections to one service know of the way to its primary."""

    def __init__(self, sentinels: Sentinels | None, settings: dict[str, Any]) -> None:
        self.epoch = 0
        """A connection that was made in an earlier one is made anew."""
        self.breaks = 0
        """How often a connection was made anew. Only then can the server have lost writes."""
        self.sentinels = sentinels
        if sentinels:
            from redis.sentinel import Sentinel

            own = {name: value for name, value in settings.items() if name.startswith("ssl")}
            own |= {"socket_timeout": defaults.CONNECT_TIMEOUT, "protocol": 2, "retry": None}
            self._sentinel: Any = Sentinel(sentinels.hosts, sentinel_kwargs=own | sentinels.login)

    def primary(self) -> tuple[str, int]:
        """As redis-py's `discover_master`, whose error does not tell the causes apart."""
        assert self.sentinels
        service, clients, causes = self.sentinels.service, self._sentinel.sentinels, []
        for client in clients:
            try:
                services = client.sentinel_masters()
            except exceptions.AuthenticationError:
                cause = "refused the login, so check sentinel_password in the URL"
            except exceptions.RedisError as error:
                cause = f"failed ({str(error).rstrip('. ')})"
            else:
                state = services.get(service)
                if state and self._sentinel.check_master_state(state, service):
                    # It is asked first next time. Another thread may be reading the old list.
                    self._sentinel.sentinels = sorted(clients, key=lambda one: one is not client)
                    return state["ip"], state["port"]
                known = ", ".join(map(repr, services)) or "none"
                cause = "says that it is down" if state else f"watches other services ({known})"
            place = client.get_connection_kwargs()
            causes.append(f"{place['host']}:{place['port']} {cause}")
        raise exceptions.ConnectionError(
            f"no Sentinel names a primary of {service!r}: {'; '.join(causes)}"
        )


def pieces(command: Iterable[bytes]) -> Iterator[bytes]:
    size = defaults.PIECE_BYTES
    for item in command:
        view: Any = memoryview(item)
        yield from (view[at : at + size] for at in range(0, len(view), size))


class _Routed:
    def __init__(self, *, route: Route, **settings: Any) -> None:
        super().__init__(**settings)
        self._route = route
        self._epoch: int | None = None

    def _note_connecting(self) -> None:
        self._route.breaks += self._epoch is not None
        self._epoch = self._route.epoch

    @property
    def is_outdated(self) -> bool:
        return self._epoch not in (None, self._route.epoch)


def blocking(kind: Any) -> Any:
    """From redis-py's class for TCP, TLS or a unix socket."""

    class Connection(_Routed, kind):  # type: ignore[misc]
        def _connect(self) -> Any:
            self._note_connecting()
            if self._route.sentinels:
                self.host, self.port = self._route.primary()
            return super()._connect()

        def send_packed_command(self, command: Any, check_health: bool = True) -> None:
            if self.is_outdated:
                self.disconnect()
            super().send_packed_command(pieces(command), check_health)

    return Connection


def asynchronous(kind: Any) -> Any:
    class Connection(_Routed, kind):  # type: ignore[misc]
        _silence: asyncio.Timeout | None = None

        async def _connect(self) -> None:
            self._note_connecting()
            if self._route.sentinels:
                self.host, self.port = await asyncio.to_thread(self._route.primary)
            await super()._connect()
            feed = self._reader.feed_data

            def hear(data: bytes) -> None:
                if self._silence and not self._silence.expired():
                    self._silence.reschedule(self._deadline())
                feed(data)

            self._reader.feed_data = hear

        def _deadline(self) -> float | None:
            seconds = self.socket_timeout
            return asyncio.get_running_loop().time() + seconds if seconds else None

        async def send_packed_command(self, command: Any, check_health: bool = True) -> None:
            if self.is_outdated:
                await self.disconnect(nowait=True)
            batch = bytearray()
            for piece in pieces(command):
                if len(batch) >= defaults.PIECE_BYTES:
                    await super().send_packed_command([batch], check_health)
                    batch, check_health = bytearray(), False
                    if not self.is_connected:  # The rest must not open a new connection.
                        raise exceptions.ConnectionError("the connection was closed")
                batch += piece
            await super().send_packed_command([batch], check_health)

        async def read_response(self, *arguments: Any, **options: Any) -> Any:
            try:
                async with asyncio.timeout_at(self._deadline()) as self._silence:
                    return await super().read_response(*arguments, **options, timeout=math.inf)
            except TimeoutError:
                await self.disconnect(nowait=True)
                raise exceptions.TimeoutError("it has fallen silent") from None
            finally:
                self._silence = None

    return Connection
