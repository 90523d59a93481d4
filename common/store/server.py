"""Reaching a server, and saying what went wrong without giving its password away."""

import logging
import os
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import redis
import redis.asyncio
from redis import exceptions
from redis.asyncio.retry import Retry
from redis.backoff import NoBackoff

from cofactor.common import defaults
from cofactor.common.errors import InputError, ServerError

from . import address, connections

log = logging.getLogger("cofactor")

NOT_PRIMARY = r"\b(READONLY|MASTERDOWN|NOREPLICAS|UNBLOCKED)\b|readonly replica"
"""The replies of a server that has been demoted, or is cut off from its replicas."""
ACL_RULES = "~cofactor:* ~rq:* &cofactor:* +@all -@dangerous +info"


class UnreachableError(ServerError):
    """The server may come back."""


class FullError(ServerError):
    """The server takes no more data."""


class Server:
    """A checked URL. As text it is the address alone, fit for any message."""

    def __init__(self, url: str) -> None:
        self.url = url
        self.address, self._plain_url, sentinels = address.read(url)
        settings = redis.connection.parse_url(self._plain_url)  # type: ignore[no-untyped-call]
        self._usual: dict[str, Any] = {
            "protocol": 2,
            "socket_timeout": defaults.SILENCE,
            "socket_connect_timeout": defaults.CONNECT_TIMEOUT,
        }
        if "path" not in settings:
            self._usual["password"] = os.environ.get("COFACTOR_REDIS_PASSWORD") or None
        with self._trying_options():
            is_tls = self._plain_url.startswith("rediss")
            self.route = connections.Route(sentinels, settings | {"ssl": is_tls})

    def __str__(self) -> str:
        return self.address

    def connect(self) -> redis.Redis:
        """The first call on it makes the connection."""
        return redis.Redis.from_pool(
            self._pool(redis.connection, redis.ConnectionPool, connections.blocking)
        )

    def connect_async(self) -> redis.asyncio.Redis:
        """Any number of calls may be made at once: those over the limit wait their turn."""
        # A connection that lay unused may have died since: one more try finds out.
        once = Retry(NoBackoff(), 1, (exceptions.ConnectionError,))
        usual = {"retry": once, "max_connections": 16, "timeout": None}
        kind = redis.asyncio.BlockingConnectionPool
        return redis.asyncio.Redis.from_pool(
            self._pool(redis.asyncio.connection, kind, connections.asynchronous, **usual)
        )

    def _pool(self, module: Any, kind: Any, adapt: Callable[[Any], Any], **usual: Any) -> Any:
        with self._trying_options():
            settings = self._usual | usual | module.parse_url(self._plain_url)
            base = settings.pop("connection_class", module.Connection)
            pool = kind(connection_class=adapt(base), route=self.route, **settings)
            pool.make_connection()
        return pool

    @contextmanager
    def _trying_options(self) -> Iterator[None]:
        try:
            yield
        except (TypeError, ValueError, exceptions.RedisError):
            raise InputError(f"the URL of {self} has an option that cannot be used") from None

    @contextmanager
    def errors(self) -> Iterator[None]:
        """Turn redis-py's errors into Cofactor's."""
        try:
            yield
        except (exceptions.RedisError, OSError) as error:
            raise self._explain(error) from None

    def _explain(self, error: Exception) -> ServerError:
        cause = str(error).rstrip(". ") or type(error).__name__
        if isinstance(error, exceptions.AuthenticationError):
            return ServerError(f"Redis at {self} refused the login: check the user and password")
        if isinstance(error, exceptions.OutOfMemoryError):
            return FullError(
                "Redis is full: delete finished jobs or raise its maxmemory "
                "(COFACTOR_REDIS_MEMORY, for a server that Cofactor starts)"
            )
        if cause.startswith("MISCONF"):  # It takes no write at all, not even a job's failure.
            return UnreachableError(f"Redis at {self} cannot write to its disk: make room there")
        denied_in_script = "ACL failure" in cause or "user executing the script" in cause
        if isinstance(error, exceptions.NoPermissionError) or denied_in_script:
            return ServerError(
                f"Redis at {self} denies this user what Cofactor needs ({cause}): "
                f"give it the rules {ACL_RULES}"
            )
        if re.search(NOT_PRIMARY, f"{getattr(error, 'status_code', '')} {cause}"):
            self.route.epoch += 1  # The address may lead to another server by now.
            return UnreachableError(f"Redis at {self} takes no writes for now: {cause}")
        lost = exceptions.ConnectionError, exceptions.TimeoutError, OSError
        if isinstance(error, lost) or cause.startswith("BUSY"):
            self.route.epoch += isinstance(error, exceptions.TimeoutError)
            return UnreachableError(f"cannot reach Redis at {self}: {cause}")
        if isinstance(error, exceptions.InvalidResponse):
            return ServerError(f"what answers at {self} is not Redis: check the URL")
        return ServerError(f"Redis at {self} answered: {cause}")

    @contextmanager
    def optional(self) -> Iterator[None]:
        """Around a command that a server may deny, or may have renamed."""
        with self.errors():
            try:
                yield
            except exceptions.ResponseError as error:
                if re.search(NOT_PRIMARY + "|BUSY", f"{error.status_code} {error}"):
                    raise

    def check(self, info: Mapping[str, Any]) -> None:
        """Refuse a server that cannot work, and warn of one that may lose jobs, by its INFO."""
        version = str(info.get("redis_version", "7"))
        if int(version.partition(".")[0]) < 7 or info.get("cluster_enabled"):
            raise ServerError(f"{self} will not do: use one server of Redis 7 or later, or Valkey")
        policy = str(info.get("maxmemory_policy"))
        if policy.startswith("allkeys"):
            log.warning(
                "Redis at %s may evict a job's records, which fails the job: "
                "change its maxmemory-policy from %s to noeviction",
                self,
                policy,
            )
