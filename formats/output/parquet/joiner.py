"""Joins small Parquet files into one, whose footer waits on disk.

A footer has an entry for every column of every row group. pyarrow's writer keeps them in memory
until the end, so with it alone a long list would grow without bound. The numbers of the fields are
those of the format's parquet.thrift.
"""

import tempfile
from collections.abc import Iterable
from io import BytesIO

from cofactor.common.errors import InputError
from cofactor.formats.output.sink import Sink

from . import thrift
from .thrift import END, I64, LIST, STRUCT

MAGIC = b"PAR1"
MAX_FOOTER = 2**31 - 1
FILE_ROWS, FILE_GROUPS = 3, 4
GROUP_COLUMNS, GROUP_BYTES, GROUP_ROWS = 1, 2, 3
CHUNK_OFFSET, CHUNK_METADATA = 2, 3
PAGE_OFFSETS = 9, 10, 11  # in a chunk's metadata


class Joiner:
    def __init__(self, empty: bytes, columns: int, sink: Sink) -> None:
        """`empty` is a file with all the columns and no rows."""
        self._sink, self._columns = sink, columns
        footer = _split(empty)[1]
        self._before = thrift.fields({n: f for n, f in footer.items() if n < FILE_ROWS})
        after = {n: f for n, f in footer.items() if n > FILE_GROUPS}
        self._after = thrift.fields(after, FILE_GROUPS) + END
        self._entries = tempfile.TemporaryFile()  # noqa: SIM115
        self._position = self._rows = self._groups = 0

    def add_group(self, rows: int, files: Iterable[bytes]) -> None:
        """Each file has the next few columns of these rows, as one row group."""
        self._begin()
        self._entries.write(thrift.field_head(GROUP_COLUMNS, LIST, 0))
        self._entries.write(thrift.list_head(STRUCT, self._columns))
        size = 0
        for file in files:
            pages, footer = _split(file)
            (group,) = footer[FILE_GROUPS][1][1]
            size += group[GROUP_BYTES][1]
            for chunk in group[GROUP_COLUMNS][1][1]:
                _move(chunk, [CHUNK_OFFSET], self._position - len(MAGIC))
                _move(chunk[CHUNK_METADATA][1], PAGE_OFFSETS, self._position - len(MAGIC))
                self._entries.write(thrift.fields(chunk) + END)
            self._write(pages)
        totals = {GROUP_BYTES: (I64, size), GROUP_ROWS: (I64, rows)}
        self._entries.write(thrift.fields(totals, GROUP_COLUMNS) + END)
        self._rows += rows
        self._groups += 1
        if len(self._head()) + self._entries.tell() + len(self._after) > MAX_FOOTER:
            raise InputError("the list is too long for one Parquet file: split it with --shard")

    def close(self) -> None:
        self._begin()
        start = self._position
        self._write(self._head())
        with self._entries as entries:
            entries.seek(0)
            while piece := entries.read(1 << 20):
                self._write(piece)
        self._write(self._after)
        self._write((self._position - start).to_bytes(4, "little") + MAGIC)

    def _head(self) -> bytes:
        """The footer, up to its first row group."""
        rows = thrift.fields({FILE_ROWS: (I64, self._rows)}, FILE_ROWS - 1)
        groups = thrift.field_head(FILE_GROUPS, LIST, FILE_ROWS)
        return self._before + rows + groups + thrift.list_head(STRUCT, self._groups)

    def _begin(self) -> None:
        if not self._position:
            self._write(MAGIC)

    def _write(self, data: bytes) -> None:
        self._sink.write(data)
        self._position += len(data)


def _split(file: bytes) -> tuple[bytes, thrift.Struct]:
    """Its pages and its footer."""
    start = len(file) - 8 - int.from_bytes(file[-8:-4], "little")
    return file[len(MAGIC) : start], thrift.read_struct(BytesIO(file[start:]))


def _move(struct: thrift.Struct, offsets: Iterable[int], by: int) -> None:
    """An offset of 0 stands for none."""
    for number in offsets:
        if number in struct and struct[number][1]:
            struct[number] = I64, struct[number][1] + by
