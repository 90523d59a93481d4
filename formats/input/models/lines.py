"""A model's file as text, and errors that name a line of it."""

import re
from collections.abc import Iterator

from cofactor.common.errors import InputError
from cofactor.common.text import printable
from cofactor.formats.input.source import Text

HASH_COMMENTS = rb"(?:\s*+#[^\n\r]*+)*+\s*+"
"""What may stand before the first line by which a format is recognised."""


def decoded(data: bytes) -> str:
    """With every line end as LF. What is not UTF-8 is read as Windows-1252, as DIMACS names are."""
    try:
        text = data.decode()
    except UnicodeDecodeError:
        text = data.decode("cp1252", "backslashreplace")
    return (re.sub(r"\r(?:\r?\n)?", "\n", text) if "\r" in text else text).rstrip("\x1a")


def whole(text: Text) -> str:
    return decoded(b"".join(text.pieces))


def uncommented(text: Text) -> Iterator[tuple[int, str]]:
    """The lines that hold more than a comment after `#`, with their numbers."""
    for number, line in enumerate(whole(text).split("\n"), 1):
        if line := line.partition("#")[0].strip():
            text.deadline.check()
            yield number, line


def error_at(file: str, line: int, cause: object) -> InputError:
    text = str(cause)
    return InputError(f"{file}:{line}: {text}{'' if text.endswith(('.', '?')) else '.'}")


def quoted(text: str) -> str:
    """For a message."""
    return f"'{printable(text if len(text) <= 60 else text[:57] + '...')}'"
