"""Turns a file or stdin, packed or not and in any Unicode form, into a stream of plain bytes."""

from __future__ import annotations

import codecs
import io
import os
import select
import sys
from collections.abc import Generator, Iterator
from contextlib import AbstractContextManager, nullcontext, suppress
from importlib import import_module
from itertools import chain
from typing import IO, Any, BinaryIO, NamedTuple

from cofactor.common.deadline import NEVER, Deadline
from cofactor.common.errors import InputError
from cofactor.common.text import printable

File = str | os.PathLike[str] | IO[str] | IO[bytes]

PIECE = 1 << 20
"""Bytes read at a time."""

SUSPECT_BYTES, SUSPECT_RATIO = 8 << 20, 30
"""Packed input that has grown so large, and by so much, is measured before more of it is read."""

_PACKINGS = {b"\x1f\x8b": "gzip", b"\xfd7zXZ\0": "xz", b"\x5d\0\0": "xz", b"BZh": "bzip2"}
_ARCHIVES = [
    (0, b"PK\x03\x04", "a zip archive"),
    (0, b"7z\xbc\xaf", "a 7z archive"),
    (0, b"\x28\xb5\x2f\xfd", "packed with zstd"),
    (0, b"\x1f\x9d", "packed with compress"),
    (257, b"ustar\0", "a tar archive"),
    (257, b"ustar  \0", "a tar archive"),
    *((0, magic, "packed twice") for magic in _PACKINGS),
]


class Text(NamedTuple):
    """What a reader gets: the file unpacked, and with no byte-order mark."""

    name: str
    """What messages call it."""
    path: str | None
    """None for stdin, an open file or a string."""
    pieces: Iterator[bytes]
    """They are cut anywhere, and can be read once."""
    deadline: Deadline


class Source:
    """A path, "-" for stdin, or an open file, which is left open.

    With `max_bytes`, input that unpacks to more is refused.
    """

    def __init__(
        self, file: File, max_bytes: int | None = None, deadline: Deadline = NEVER
    ) -> None:
        self._file = file
        self._max_bytes = max_bytes
        self._deadline = deadline
        self.path = os.fspath(file) if isinstance(file, str | os.PathLike) and file != "-" else None
        if isinstance(file, str | os.PathLike):
            self.name = "<stdin>" if file == "-" else printable(os.fspath(file))
        else:
            name = getattr(file, "name", None)
            self.name = printable(name) if name and isinstance(name, str) else "<text>"

    def pieces(self) -> Generator[bytes, None, None]:
        """The text in UTF-8, or in whatever encoding it has that extends ASCII."""
        try:
            with self._open() as file:
                yield from self._decode(self._unpack(file))
        except InputError:
            raise
        except (OSError, ValueError) as error:  # The second: a closed file, or undecodable text.
            cause = getattr(error, "strerror", None) or error
            raise InputError(f"{self.name}: cannot be read: {cause}") from None

    def _open(self) -> AbstractContextManager[BinaryIO]:
        if not isinstance(self._file, str | os.PathLike):
            return io.BufferedReader(_Borrowed(self._file))
        if self._file == "-":
            if not hasattr(sys.stdin, "buffer"):
                raise OSError("it is closed, or gives no bytes")
            return nullcontext(sys.stdin.buffer)
        if "\0" in os.fspath(self._file):
            raise OSError("no path holds a zero byte")
        return open(self._file, "rb")  # noqa: PTH123 (importing pathlib costs start-up time)

    def _unpack(self, file: BinaryIO) -> Iterator[bytes]:
        start = file.tell() if file.seekable() else None
        rest = _pieces_of(file) if start is not None else _arriving(file, self._deadline)
        head = next(rest, b"")
        packing = next((kind for magic, kind in _PACKINGS.items() if head.startswith(magic)), None)
        pieces = self._limited(chain([head], rest))
        if start is not None and len(head) == PIECE:
            self._check_size(file.seek(0, os.SEEK_END) - start)
            file.seek(start + len(head))
        if packing is None:
            return pieces
        if start is None:  # Measuring needs a second pass, which a pipe cannot give.
            return self._guarded(packing, io.BytesIO(b"".join(pieces)), 0)
        return self._guarded(packing, file, start)

    def _guarded(self, packing: str, file: BinaryIO, start: int) -> Iterator[bytes]:
        """Unpack, but refuse a bomb before its clauses fill the memory."""
        size, is_measured = 0, self._max_bytes is None
        for piece in self._unpacked(packing, file, start):
            size += len(piece)
            position = file.tell()
            if not is_measured and size > max(SUSPECT_BYTES, SUSPECT_RATIO * (position - start)):
                for _ in self._unpacked(packing, file, start):
                    pass
                file.seek(position)
                is_measured = True
            yield piece

    def _unpacked(self, packing: str, file: BinaryIO, start: int) -> Iterator[bytes]:
        file.seek(start)
        stream, damage = _unpacker(packing, file)
        try:
            with stream:
                yield from self._limited(_pieces_of(stream))
        except (EOFError, OSError, damage) as error:
            raise InputError(
                f"{self.name}: the {packing} data is damaged or cut off ({error}). "
                "Fetch or pack the file again."
            ) from None

    def _limited(self, pieces: Iterator[bytes]) -> Iterator[bytes]:
        size = 0
        for piece in pieces:
            size += len(piece)
            self._check_size(size)
            self._deadline.check()
            yield piece

    def _check_size(self, size: int) -> None:
        if self._max_bytes is not None and size > self._max_bytes:
            raise InputError(
                f"{self.name}: is over the limit of {self._max_bytes / 2**30:g} GiB once unpacked. "
                "Simplify or split the formula first."
            )

    def _decode(self, pieces: Iterator[bytes]) -> Iterator[bytes]:
        head = next(pieces, b"")
        for offset, magic, what in _ARCHIVES:
            if head.startswith(magic, offset):
                raise InputError(
                    f"{self.name}: is {what}. Unpack it first: "
                    "only a single file in gzip, xz or bzip2 is read as it is."
                )
        if encoding := _wide_encoding(head):
            texts = codecs.iterdecode(chain([head], pieces), encoding, "replace")
            pieces = (text.encode() for text in texts)
            head = next(pieces, b"")
        yield head.removeprefix(codecs.BOM_UTF8).removeprefix(codecs.BOM_UTF8)
        yield from pieces


class _Borrowed(io.RawIOBase):
    """The bytes of anything with a `read`, which may give text, or less than it is asked for."""

    def __init__(self, file: IO[str] | IO[bytes]) -> None:
        self._file = file
        self._rest = b""

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        if not self._rest:
            piece = self._file.read(PIECE)
            self._rest = piece.encode(errors="replace") if isinstance(piece, str) else piece
        size = min(len(buffer), len(self._rest))
        buffer[:size], self._rest = self._rest[:size], self._rest[size:]
        return size


def _pieces_of(file: BinaryIO) -> Iterator[bytes]:
    while piece := file.read(PIECE):
        yield piece


def _arriving(file: BinaryIO, deadline: Deadline) -> Iterator[bytes]:
    """The pieces of a pipe or a terminal, whose writer may keep it waiting past the deadline."""
    piece = bytearray()
    while True:
        with suppress(OSError, ValueError):  # Not all that can be read can be waited for.
            while not select.select([file], [], [], deadline.seconds_left)[0]:
                deadline.check()
        if not (part := getattr(file, "read1", file.read)(PIECE - len(piece))):
            break
        deadline.check()
        piece += part
        if len(piece) == PIECE:
            yield bytes(piece)
            piece.clear()
    yield bytes(piece)


def _unpacker(packing: str, file: BinaryIO) -> tuple[BinaryIO, type[Exception]]:
    """The unpacked stream, and the error by which its library reports damage."""
    library = import_module({"gzip": "gzip", "xz": "lzma", "bzip2": "bz2"}[packing])
    damage = library.LZMAError if packing == "xz" else import_module("zlib").error
    return library.open(file, "rb"), damage


def _wide_encoding(head: bytes) -> str | None:
    """UTF-16 or UTF-32, told by a byte-order mark or by the zeros of a first ASCII character."""
    if b"\0" not in head[:4]:
        return None
    for encoding in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be"):
        first = head[:4].decode(encoding, "replace")[0]
        if first == "\ufeff" or "\t" <= first <= "~":
            return encoding
    return None
