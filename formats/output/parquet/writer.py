"""Turns the patcher's blocks of rows into Parquet's columns, a row group at a time."""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
from numpy.typing import NDArray

from cofactor.common import defaults
from cofactor.common.errors import InputError
from cofactor.formats.output.sink import Sink

from .joiner import Joiner

Bytes = NDArray[np.uint8]


class ParquetWriter:
    """Takes blocks in the format `packed`, or for cubes in `bits`."""

    def __init__(self, names: list[str], cubes: bool, sink: Sink) -> None:
        if not names:
            raise InputError("no variable is shown, and Parquet needs a column: use another format")
        self._cubes = cubes
        self._fields = [pa.field(name, pa.bool_(), nullable=cubes) for name in names]
        self._joiner = Joiner(_file(pa.schema(self._fields), []), len(names), sink)
        planes, width = 1 + cubes, (len(names) + 7) // 8
        rows = min(defaults.PARQUET_GROUP_BYTES // (planes * width), defaults.PARQUET_GROUP_ROWS)
        self._group: Bytes = np.empty((planes, width, max(rows, 1)), np.uint8)
        """The values and, of cubes, which are set. Each byte has eight variables of one row."""
        self._held = 0
        self._is_torn = False

    def write(self, block: bytes | memoryview) -> None:
        self._is_torn = True
        rows = self._planes(np.frombuffer(block, np.uint8)).transpose(0, 2, 1)
        while size := min(rows.shape[2], self._group.shape[2] - self._held):
            self._group[:, :, self._held : self._held + size] = rows[:, :, :size]
            self._held += size
            rows = rows[:, :, size:]
            if self._held == self._group.shape[2]:
                self._flush()
        self._is_torn = False

    def close(self) -> None:
        if self._is_torn:  # A second Ctrl-C does not wait for a row group, so no footer would fit.
            raise KeyboardInterrupt
        self._flush()
        self._joiner.close()

    def _planes(self, block: Bytes) -> Bytes:
        if not self._cubes:
            return block.reshape(1, -1, self._group.shape[1])
        cells = block.reshape(-1, len(self._fields) + 1)[:, :-1]
        return np.packbits([cells == ord("1"), cells != ord("-")], axis=2)

    def _flush(self) -> None:
        if self._held:
            self._joiner.add_group(self._held, self._files())
            self._held = 0

    def _files(self) -> Iterator[bytes]:
        for first in range(0, len(self._fields), defaults.PARQUET_COLUMNS):
            fields = self._fields[first : first + defaults.PARQUET_COLUMNS]
            yield _file(pa.schema(fields), [self._column(first + i) for i in range(len(fields))])

    def _column(self, index: int) -> pa.Array:
        chosen = self._group[:, index // 8, : self._held] & (128 >> index % 8)
        values, *is_set = map(pa.py_buffer, np.packbits(chosen, axis=1, bitorder="little"))
        return pa.Array.from_buffers(pa.bool_(), self._held, [*(is_set or [None]), values])


def _file(schema: pa.Schema, columns: list[pa.Array]) -> bytes:
    out = pa.BufferOutputStream()
    settings = {"compression": "zstd", "store_schema": False, "write_page_index": False}
    with pq.ParquetWriter(out, schema, **settings) as writer:
        if columns:
            writer.write_table(pa.Table.from_arrays(columns, schema=schema), len(columns[0]))
    return bytes(out.getvalue())
