"""From a file to rows of cells."""

import csv
import io
import re
import warnings
from codecs import BOM_UTF16_BE, BOM_UTF16_LE
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from cofactor.common.deadline import Deadline
from cofactor.common.errors import InputError, InputWarning
from cofactor.common.text import printable
from cofactor.formats.input.limits import MAX_TABLE_BYTES

from .names import Names
from .notation import is_number

SAMPLE_ROWS = 1000
"""The first so many settle the separator and the columns."""

_RULE = re.compile(r"[-=:+`\s]*")


class Row(NamedTuple):
    line: int
    cells: list[str]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def width(self) -> int:
        """Without the empty cells at its end."""
        return max(column for column, cell in enumerate(self.cells, 1) if cell)


class Sheet:
    def __init__(self, path: Path, names: Names, deadline: Deadline) -> None:
        self.name = printable(str(path))
        self._text, self._names, self._deadline = _text(path, self.name), names, deadline
        self.separator = max("\t;|, ", key=self._fitness)

    def rows(self) -> Iterator[Row]:
        return self._rows(self.separator)

    def place(self, row: Row) -> str:
        return f"{self.name}:{row.line}: "

    def error(self, row: Row, cause: object) -> InputError:
        return InputError(f"{self.place(row)}{cause}")

    def warn(self, row: Row, cause: str) -> None:
        warnings.warn(f"{self.place(row)}{cause}.", InputWarning, stacklevel=2)

    def _fitness(self, separator: str) -> int:
        """A row counts if it is cut, more if it has a number, and most if also a literal."""
        fitness, names = 0, self._names
        try:
            for _, cells in islice(self._rows(separator), SAMPLE_ROWS):
                first, *others = filter(None, cells)
                if names.is_literal(first) and any(map(is_number, others)):
                    fitness += 9
                elif others and separator != " ":  # Blanks would cut any text.
                    has_name = any(map(names.is_name, others))
                    fitness += 1 if not any(map(is_number, cells)) else 9 if has_name else 3
        except InputError:  # Only after the right separator does a quote open a cell.
            fitness += 1
        return fitness

    def _rows(self, separator: str) -> Iterator[Row]:
        for line, cells in self._words() if separator == " " else self._records(separator):
            self._deadline.check()
            if not _RULE.fullmatch("".join(cells)):
                yield Row(line, [cell.strip() for cell in cells])

    def _records(self, separator: str) -> Iterator[tuple[int, list[str]]]:
        text = io.StringIO(self._text, newline="")
        reader, line = csv.reader(text, delimiter=separator, skipinitialspace=True), 1
        try:
            for cells in reader:
                if reader.line_num > line and self._hold_a_row(cells, separator):
                    raise csv.Error("a quote is not closed")
                yield line, cells
                line = reader.line_num + 1
        except csv.Error as error:
            raise InputError(f"{self.name}:{line}: this is no CSV: {error}") from None

    def _hold_a_row(self, cells: list[str], separator: str) -> bool:
        """A stray quote swallows the rows below it, up to the next one."""
        lines = (line for cell in cells for line in cell.splitlines()[1:])
        rows = ([part.strip(' "') for part in line.split(separator)] for line in lines)
        return any(self._names.are_data(row) for row in rows)

    def _words(self) -> Iterator[tuple[int, list[str]]]:
        """A name may hold blanks, so only the values are cut off."""
        has_both = re.match(r"(?i)\s*\S+[ \t]+true[ \t]+false\s", self._text)
        for line, text in enumerate(io.StringIO(self._text, newline=""), 1):
            yield line, text.rsplit(None, 2 if has_both else 1)


def _text(path: Path, name: str) -> str:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_TABLE_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read {name}: {error.strerror}") from None
    if len(data) > MAX_TABLE_BYTES:
        raise InputError(f"{name} is over the limit of {MAX_TABLE_BYTES >> 20} MiB for a table")
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError(f"{name} is a workbook: save its sheet as CSV")
    try:
        is_wide = data.startswith((BOM_UTF16_LE, BOM_UTF16_BE))
        text = data.decode("utf-16" if is_wide else "utf-8")
    except UnicodeDecodeError:
        text = data.decode("cp1252", errors="replace")
    return text.lstrip("\ufeff").rstrip("\x1a")
