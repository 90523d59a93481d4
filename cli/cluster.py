"""How commands reach a cluster. Redis and asyncio are slow to import, so that waits for a call."""

from __future__ import annotations

from collections.abc import Awaitable, Callable
from typing import TYPE_CHECKING, TypeVar

from cofactor.common.errors import InputError
from cofactor.common.logs import log_as_command, log_as_service

if TYPE_CHECKING:
    from cofactor.api.client import Client, Job

T = TypeVar("T")


def with_client(redis: str | None, action: Callable[[Client], Awaitable[T]]) -> T:
    import asyncio

    from cofactor.api.client import Client

    async def main() -> T:
        async with Client(redis) as client:
            return await action(client)

    log_as_command()
    return asyncio.run(main())


def with_job(redis: str | None, id: str, action: Callable[[Job], Awaitable[T]]) -> T:
    async def find(client: Client) -> T:
        return await action(await client.job(id))

    return with_client(redis, find)


def start_service(redis: str | None) -> str:
    """Set up a service's log, and give the URL that it needs."""
    if not redis:
        raise InputError(
            "name the server with --redis URL or COFACTOR_REDIS_URL. "
            "On one machine `cofactor submit` starts all that it needs by itself"
        )
    log_as_service()
    return redis
