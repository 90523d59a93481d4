"""An archive's files in an S3 bucket, through fsspec. The AWS_* variables say how to reach it."""

import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cache
from typing import Any, TypeVar

from cofactor.common import defaults
from cofactor.common.errors import InputError

T = TypeVar("T")


@cache
def _file_system() -> Any:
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


def _patiently(call: Callable[[], T]) -> T:
    """Waits for a server that restarts. All errors come out as OSError."""
    deadline = time.monotonic() + defaults.ARCHIVE_PATIENCE
    while True:
        try:
            return call()
        except (FileNotFoundError, PermissionError):
            raise
        except Exception as error:  # botocore and aiohttp each have a family of their own.
            if time.monotonic() > deadline or "Credentials" in type(error).__name__:
                raise OSError(str(error) or type(error).__name__) from None
        time.sleep(defaults.LAST_RETRY / 4)


class Bucket:
    """As `Folder`. An object is whole or absent."""

    def __init__(self, url: str) -> None:
        self._url, self._files = url, _file_system()

    def create(self) -> None:
        """A bucket has no folders."""

    def write(self, name: str, pieces: Iterable[bytes]) -> None:
        data = b"".join(pieces)
        _patiently(lambda: self._files.pipe_file(f"{self._url}/{name}", data))

    def read(self, name: str, start: int = 0, end: int | None = None) -> bytes:
        span = {} if end is None else {"start": start, "end": end}
        return bytes(_patiently(lambda: self._files.cat_file(f"{self._url}/{name}", **span)))

    def remove(self, name: str) -> None:
        _patiently(lambda: self._files.rm_file(f"{self._url}/{name}"))

    def names(self) -> list[str]:
        with suppress(FileNotFoundError):
            found = _patiently(lambda: self._files.ls(self._url))
            return [key.rpartition("/")[2] for key in found]
        return []

    def remove_if_empty(self) -> None:
        """A bucket has no folders."""
