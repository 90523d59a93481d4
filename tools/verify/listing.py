"""Reads a list of solutions, in any format that Cofactor writes or as other solvers write it."""

from __future__ import annotations

import csv
import io
import json
import os
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from importlib import import_module
from itertools import chain, islice
from pathlib import Path

from cofactor.common.errors import InputError
from cofactor.common.formula import Formula
from cofactor.common.text import printable
from cofactor.formats.input.source import Source
from cofactor.formats.output.formats import Format, FormatName

from .words import Words

MAX_LINE_BYTES = 1 << 27
"""Enough for a row over the most variables that a formula can have."""

_STATUS_WORDS = {b"SAT", b"UNSAT", b"SATISFIABLE", b"UNSATISFIABLE", b"UNKNOWN"}
_QUOTED_OR_PLAIN = re.compile(rb'-?"(?:[^"\\]|\\.)*"|\S+')
_SIGNS = {"0": -1, "1": 1, "false": -1, "true": 1, "": 0, "-": 0}
_UNPACKERS = {".gz": "gzip", ".xz": "lzma", ".bz2": "bz2"}

Lines = Iterable[tuple[int, bytes]]
Rows = Iterator[tuple[int, list[int]]]


class Listing:
    """With no `format`, the first lines tell it."""

    def __init__(
        self, path: str | os.PathLike[str], formula: Formula, format: FormatName | None
    ) -> None:
        self._path, self._source, self._format = os.fspath(path), Source(path), format
        self._shown = formula.shown
        self._words = Words(formula)
        self.name = self._source.name
        self.claims: list[tuple[int, list[bytes]]] = []
        """The lines that state a count or satisfiability, as words. `rows` collects them."""

    def rows(self) -> Rows:
        """Each row, with the line on which it begins."""
        if self._format == "packed":
            return self._packed()
        if self._format == "parquet" or (not self._format and _is_parquet(self._path)):
            return self._parquet()
        lines = self._lines()
        head = list(islice(lines, 4))
        format = self._format or self._format_of([line.strip() for line in head])
        read = {"dimacs": self._dimacs, "bits": self._bits, "csv": self._csv, "jsonl": self._jsonl}
        return read[format](enumerate(chain(head, lines), 1))

    def _format_of(self, head: list[bytes]) -> FormatName:
        width = len(self._shown)
        head = [line for line in head if line or not width]
        if not head:
            return "dimacs"
        is_bits = all(re.fullmatch(b"[-01]{%d}" % width, line) for line in head)
        is_csv = (
            (b"," in head[0] or width <= 1)
            and None not in map(self._words.column, _cells(head[0]))
            and all(re.fullmatch(rb'(?i)(?:[01," ]|true|false)*', line) for line in head[1:])
        )
        if is_bits and is_csv and len(head) <= 1 << width and ".csv" not in self._path.lower():
            raise InputError(
                f"{self.name}: so narrow a list may be bits, or csv under its header: "
                "say which with --format"
            )
        if is_csv or is_bits:
            return "csv" if is_csv else "bits"
        return "jsonl" if head[0].startswith((b"[", b"{")) else "dimacs"

    def _dimacs(self, lines: Lines) -> Rows:
        """Rows are literals closed by 0, on lines that may begin with `v`."""
        row: list[int] = []
        start = 0
        for number, line in lines:
            words = _QUOTED_OR_PLAIN.findall(line) if b'"' in line else line.split()
            if not words:
                continue
            if words[0] == b"s" or words[0] in _STATUS_WORDS or words[:3] == [b"c", b"s", b"exact"]:
                self.claims.append((number, words))
            elif not words[0].startswith(b"c"):
                start = start if row else number
                row += self._literals(words[words[0] == b"v" :], number)
                while 0 in row:
                    end = row.index(0)
                    yield start, row[:end]
                    row, start = row[end + 1 :], number
        if row:
            raise InputError(f"{self.name}:{start}: the row has no closing 0 (a cut-off file?)")

    def _literals(self, words: list[bytes], line: int) -> list[int]:
        try:
            return list(map(self._words.__getitem__, words))
        except KeyError as error:
            wanted = f"a name, or a literal of the variables 1 to {self._words.variables}"
            raise self._fault(line, wanted, error.args[0]) from None

    def _bits(self, lines: Lines) -> Rows:
        for number, line in lines:
            if line.strip() or not self._shown:
                cells = line.strip().decode(errors="replace")
                yield number, self._row(self._shown, cells, number, line)

    def _csv(self, lines: Lines) -> Rows:
        columns = None
        for number, line in lines:
            if not line.strip() and self._shown:
                continue
            if columns is not None:
                cells = (cell.strip().lower() for cell in _cells(line))
                yield number, self._row(columns, cells, number, line)
            else:
                columns = self._columns(_cells(line), number)

    def _jsonl(self, lines: Lines) -> Rows:
        for number, line in lines:
            if not line.strip():
                continue
            try:
                row = json.loads(line)
            except (ValueError, RecursionError):
                row = None
            if isinstance(row, dict):
                cells = (str(value).lower() for value in row.values())
                yield number, self._row(self._columns(row, number), cells, number, line)
            elif isinstance(row, list) and all(type(x) is int and x for x in row):
                yield number, self._literals([b"%d" % x for x in row], number)
            else:
                raise self._fault(number, "a JSON list of literals, or an object", line)

    def _packed(self) -> Rows:
        """Its first bytes may look like anything, so only the name says that it is compressed."""
        width = len(self._shown)
        size = (width + 7) // 8
        if not size:
            raise InputError("with no variable shown, a packed list is empty: use another format")
        module = import_module(_UNPACKERS.get(Path(self._path).suffix, "io"))
        try:
            with module.open(0 if self._path == "-" else self._path, "rb") as file:
                for number, row in enumerate(iter(lambda: file.read(size), b""), 1):
                    bits = f"{int.from_bytes(row):0{8 * len(row)}b}"[:width]
                    yield number, self._row(self._shown, bits, number, row.hex().encode())
        except (OSError, EOFError, getattr(module, "LZMAError", OSError)) as error:
            raise InputError(f"{self.name}: cannot be read: {error}") from None

    def _parquet(self) -> Rows:
        Format("parquet").check()
        from pyarrow import ArrowException, parquet

        try:
            file = parquet.ParquetFile(io.BytesIO(b"".join(self._source.pieces())))
            columns = self._columns(file.schema_arrow.names, 1)
            rows = (row for batch in file.iter_batches() for row in batch.to_pylist())
            for number, row in enumerate(rows, 1):
                cells = ["" if value is None else str(value).lower() for value in row.values()]
                yield number, self._row(columns, cells, number, ",".join(cells).encode())
        except (OSError, ArrowException) as error:
            raise InputError(f"{self.name}: cannot be read as Parquet: {error}") from None

    def _columns(self, labels: Iterable[str], line: int) -> list[int]:
        columns = []
        for label in labels:
            if (variable := self._words.column(label)) is None:
                raise self._fault(
                    line, "a variable's number or name", label.encode(errors="replace")
                )
            columns.append(variable)
        return columns

    def _row(
        self, columns: Iterable[int], cells: Iterable[str], line: int, text: bytes
    ) -> list[int]:
        try:
            literals = [_SIGNS[cell] * v for v, cell in zip(columns, cells, strict=True)]
        except (KeyError, ValueError):
            raise self._fault(line, "a truth value for each column", text) from None
        return [literal for literal in literals if literal]

    def _fault(self, line: int, wanted: str, found: bytes) -> InputError:
        text = printable(found.strip()[:40].decode(errors="replace"))
        return InputError(
            f"{self.name}:{line}: expected {wanted}, but found '{text}'. Give a list for this "
            "formula, with rows such as 'v 1 -2 3 0', or name its format with --format."
        )

    def _lines(self) -> Iterator[bytes]:
        rest = b""
        for piece in self._source.pieces():
            lines = (rest + piece).splitlines(keepends=True)
            rest = lines.pop() if lines else b""
            if len(rest) > MAX_LINE_BYTES:
                raise InputError(f"{self.name}: a line is too long: put each row on its own line")
            yield from lines
        if rest := rest.rstrip(b"\x1a"):
            yield rest


def _is_parquet(path: str) -> bool:
    """A pipe cannot be looked into twice."""
    with suppress(OSError, ValueError):
        if path != "-" and Path(path).is_file():
            with Path(path).open("rb") as file:
                return file.read(5) == b"PAR1\x15"
    return path.endswith(".parquet")


def _cells(line: bytes) -> list[str]:
    text = line.strip(b"\r\n").decode(errors="replace")
    try:
        return next(csv.reader([text]), [])
    except csv.Error:  # One long line of something else.
        return [text]
