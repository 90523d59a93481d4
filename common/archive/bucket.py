"""An archive's files in an S3 bucket, through fsspec. The AWS_* variables say how to reach it."""

import os
import time
from collections.abc import Callable, Iterable
from http import HTTPStatus
from typing import Any, TypeVar

from cofactor.common import defaults
from cofactor.common.errors import InputError

T = TypeVar("T")


def _new_client() -> Any:
    try:
        from s3fs import S3FileSystem
    except ImportError:
        raise InputError("an archive in S3 needs s3fs: install 'cofactor-sat[s3]'") from None
    timeouts = {"connect_timeout": defaults.CONNECT_TIMEOUT, "read_timeout": defaults.SILENCE}
    files = S3FileSystem(
        config_kwargs={"retries": {"total_max_attempts": 1}, **timeouts},
        use_listings_cache=False,
        skip_instance_cache=True,
    )
    files.retries = 1  # `_patiently` does the waiting.
    return files


def _status(error: Exception) -> int:
    """Of the server's reply, or 0 if there was none."""
    response = getattr(error.__cause__, "response", None) or {}
    return int(response.get("ResponseMetadata", {}).get("HTTPStatusCode", 0))


def _is_lasting(error: Exception) -> bool:
    if isinstance(error, TimeoutError):  # S3 reports a slow upload as a bad request.
        return False
    later = HTTPStatus.REQUEST_TIMEOUT, HTTPStatus.CONFLICT, HTTPStatus.TOO_MANY_REQUESTS
    is_refusal = _status(error) // 100 == 4 and _status(error) not in later
    return is_refusal or "Credentials" in type(error).__name__


def _patiently(call: Callable[[], T]) -> T:
    """Waits for a server that restarts. All errors come out as OSError."""
    deadline = time.monotonic() + defaults.ARCHIVE_PATIENCE
    while True:
        try:
            return call()
        except (FileNotFoundError, PermissionError):
            raise
        except Exception as error:  # botocore and aiohttp each have a family of their own.
            if _is_lasting(error) or time.monotonic() > deadline:
                raise OSError(str(error) or type(error).__name__) from error.__cause__
        time.sleep(defaults.LAST_RETRY / 4)


class Bucket:
    """As `Folder`. An object is whole or absent. Each instance looks up the credentials anew."""

    def __init__(self, url: str) -> None:
        self._url, self._clients = url, {os.getpid(): _new_client()}

    @property
    def _files(self) -> Any:
        """A forked process must neither use its parent's connections nor close them."""
        if os.getpid() not in self._clients:
            self._clients[os.getpid()] = _new_client()
        return self._clients[os.getpid()]

    def create(self) -> None:
        """A bucket has no folders."""

    def write(self, name: str, pieces: Iterable[bytes]) -> None:
        data = b"".join(pieces)
        _patiently(lambda: self._files.pipe_file(f"{self._url}/{name}", data))

    def read(self, name: str, start: int = 0, end: int | None = None) -> bytes:
        if end is not None and end <= start:  # HTTP has no way to ask for no bytes.
            return b""
        span = {} if end is None else {"start": start, "end": end}
        try:
            return bytes(_patiently(lambda: self._files.cat_file(f"{self._url}/{name}", **span)))
        except OSError as error:
            if _status(error) == HTTPStatus.REQUESTED_RANGE_NOT_SATISFIABLE:
                return b""  # The object ends before `start`.
            raise

    def remove(self, name: str) -> None:
        _patiently(lambda: self._files.rm_file(f"{self._url}/{name}"))

    def names(self) -> list[str]:
        try:
            return [key.rpartition("/")[2] for key in _patiently(lambda: self._files.ls(self._url))]
        except FileNotFoundError as error:
            if _status(error):  # The server has no such bucket. An empty list comes from s3fs.
                raise
            return []

    def remove_if_empty(self) -> None:
        """A bucket has no folders."""
