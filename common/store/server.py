"""Reaching a server, and saying what went wrong without giving its password away."""

import logging
import os
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any
from urllib.parse import urlsplit

from redis import exceptions
from redis.connection import parse_url

from cofactor.common import defaults
from cofactor.common.errors import InputError, ServerError

log = logging.getLogger("cofactor")


class UnreachableError(ServerError):
    """The server may come back."""


class FullError(ServerError):
    """The server takes no more data."""


class Server:
    """A checked URL. As text it is the address alone, fit for any message."""

    def __init__(self, url: str) -> None:
        try:
            parts = urlsplit(url)
            settings: dict[str, Any] = parse_url(url)  # type: ignore[no-untyped-call]
            # An unescaped / ? or # in a password would turn its first part into the address.
            valid = parts.scheme == "unix" or (
                re.fullmatch(r"/?\d*/?", parts.path) and "@" not in parts.query + parts.fragment
            )
        except ValueError:
            valid = False
        if not valid:
            raise InputError(
                "the Redis URL cannot be read: write redis://[USER:PASSWORD@]HOST[:PORT][/DB], "
                "rediss:// for TLS or unix://PATH, and percent-encode / ? # @ in a password"
            )
        self.url = url
        self.address = f"{parts.scheme}://{parts.netloc.rpartition('@')[2]}{parts.path}"
        self.settings: dict[str, Any] = {
            "protocol": 2,
            "socket_timeout": defaults.SILENCE,
            "socket_connect_timeout": defaults.CONNECT_TIMEOUT,
        }
        if parts.scheme != "unix" and "password" not in settings:
            self.settings["password"] = os.environ.get("COFACTOR_REDIS_PASSWORD") or None

    def __str__(self) -> str:
        return self.address

    @contextmanager
    def connecting(self) -> Iterator[None]:
        """Around making a connection, where redis-py first meets the URL's options."""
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
                "allow the keys cofactor:* and rq:*, and +@all -@dangerous"
            )
        lost = exceptions.ConnectionError, exceptions.TimeoutError, exceptions.ReadOnlyError
        if isinstance(error, (*lost, OSError)) or cause.startswith(("BUSY", "UNBLOCKED")):
            return UnreachableError(f"cannot reach Redis at {self}: {cause}")
        if isinstance(error, exceptions.InvalidResponse):
            return ServerError(f"what answers at {self} is not Redis: check the URL")
        return ServerError(f"Redis at {self} answered: {cause}")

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
