"""Reads a server's URL. No error repeats it, since it may hold a password."""

import re
from typing import NamedTuple
from urllib.parse import parse_qsl, unquote, urlencode, urlsplit

from redis.connection import parse_url

from cofactor.common.errors import InputError

SENTINEL_PORT = 26379
OWN_OPTIONS = {"decode_responses", "encoding", "encoding_errors", "legacy_responses", "protocol"}
"""They shape the replies, so they are not a URL's to set: one URL may serve many programs."""


class Sentinels(NamedTuple):
    """Those who know which server is the primary of a service."""

    hosts: list[tuple[str, int]]
    service: str
    login: dict[str, str]


class Address(NamedTuple):
    name: str
    """Fit for any message."""
    url: str
    """For redis-py. With `sentinels`, they give the host and the port."""
    sentinels: Sentinels | None


def read(url: str) -> Address:
    try:
        return _read(url)
    except ValueError:
        pass
    raise InputError(
        "the Redis URL cannot be read: write redis://[USER:PASSWORD@]HOST[:PORT][/DB], "
        "rediss:// for TLS, unix://PATH or redis+sentinel://HOST[:PORT],.../SERVICE[/DB], "
        "and percent-encode / ? # @ in a password"
    )


def _read(url: str) -> Address:
    parts = urlsplit(url)
    login, at, place = parts.netloc.rpartition("@")
    name = f"{parts.scheme}://{place}{parts.path}"
    scheme, path, sentinels = parts.scheme.removesuffix("+sentinel"), parts.path, None
    options = [pair for pair in parse_qsl(parts.query) if pair[0] not in OWN_OPTIONS]
    if scheme != parts.scheme:
        service, _, path = path.removeprefix("/").partition("/")
        hosts = [urlsplit("//" + host) for host in place.split(",")]
        if scheme == "unix" or not service or not all(host.hostname for host in hosts):
            raise ValueError
        sentinels = Sentinels(
            [(str(host.hostname), host.port or SENTINEL_PORT) for host in hosts],
            unquote(service),
            {k.removeprefix("sentinel_"): v for k, v in options if k.startswith("sentinel_")},
        )
        options = [pair for pair in options if not pair[0].startswith("sentinel_")]
        place, path = "primary", "/" + path
    # An unescaped / ? or # in a password would turn its first part into the address.
    if scheme != "unix" and (
        not re.fullmatch(r"/?\d*/?", path) or "@" in parts.path + parts.query + parts.fragment
    ):
        raise ValueError
    if "://" not in url:
        raise ValueError
    plain = f"{scheme}://{login}{at}{place}{path}?{urlencode(options)}"
    parse_url(plain)  # type: ignore[no-untyped-call]
    return Address(name, plain, sentinels)
