"""Tells a saved graph or a job from a formula. Every command asks, so it is light."""

import os
from contextlib import suppress
from pathlib import Path

from cofactor.common.tasks import is_job_id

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
        return "/" in source and is_job_id(path.name) and not path.exists()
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


def names_a_job(source: str) -> bool:
    """A file of that name goes first."""
    return is_job_id(source) and not Path(source).exists()
