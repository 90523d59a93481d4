"""Tells a saved graph or an archived job from a formula. Every command asks, so it is light."""

import os
import re
from contextlib import suppress
from pathlib import Path

from cofactor.common.errors import InputError

MAGIC = b"\x89Cofactor graph\r\n\x1a\n"
"""Begins a saved graph. As in PNG, a copy in text mode changes it."""


def is_archived(source: str) -> bool:
    """Whether it has the form URL/JOB."""
    if source.startswith(("s3://", "file://")):
        return True
    with suppress(OSError, ValueError):
        path = Path(source)
        if path.is_dir():
            return (path / "job").is_file() or (path / "manifest").is_file()
        return bool(re.search(r"/[0-9a-f]{12}/?$", source)) and not path.exists()
    return False


def is_saved(source: str) -> bool:
    with suppress(OSError, ValueError):
        if source != "-" and Path(source).is_file():
            with Path(source).open("rb") as file:
                start = file.read(len(MAGIC))
            # A formula may have any name, but it does not begin as these do.
            is_named = source.endswith(".cofactor") and (
                MAGIC.startswith(start) or b"graph\r" in start
            )
            return is_named or start[:9] == MAGIC[:9]
    return False


def is_stored(source: object) -> bool:
    if not isinstance(source, str | os.PathLike):
        return False
    text = os.fsdecode(source)
    return is_saved(text) or is_archived(text)


def refuse_stored(source: object) -> None:
    if is_stored(source):
        raise InputError(f"{source} is an answer, which needs no search: give its formula here")
