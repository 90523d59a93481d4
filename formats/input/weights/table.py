"""A table of literals and their costs or weights, as spreadsheets save it."""

import csv
import io
import re
from codecs import BOM_UTF16_BE, BOM_UTF16_LE
from fractions import Fraction
from pathlib import Path

from cofactor.common.errors import InputError
from cofactor.common.formula import Formula
from cofactor.formats.input.limits import MAX_TABLE_BYTES
from cofactor.formats.input.literals import literal_reader

from .listed import Listed
from .number import parse_number

Row = tuple[int, list[str]]
"""Its line, and its cells."""

_NUMERIC = re.compile(r"[-+\u2212]?[.,]?\d[\d.,/eE+-]*")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")


def read_table(path: Path, formula: Formula, noun: str) -> Listed:
    """The first column has a name or a number, and the second its value. Others are notes."""
    separator, rows = _split(_text(path), path)
    listed, literal_of = Listed(formula, noun), literal_reader(formula)

    def is_title(cells: list[str]) -> bool:
        if re.search(r"\d", cells[1]):
            return _NUMERIC.fullmatch(cells[1]) is None and not is_literal(cells[0])
        return not is_literal(cells[0]) or (bool(cells[1]) and not titles)

    def is_literal(cell: str) -> bool:
        try:
            return bool(literal_of(cell))
        except InputError:
            return False

    titles: list[list[str]] = []
    while len(titles) < len(rows) and is_title(rows[len(titles)][1]):
        titles.append(rows[len(titles)][1])
    if not (rows := rows[len(titles) :]):
        raise InputError(f"{path}: holds no {noun}s: expected lines such as 'Motor,12.5'")
    has_notes = bool(titles) and any(titles[-1][2:])
    has_commas = any("," in cells[1] for _, cells in rows)
    for line, cells in rows:
        try:
            is_cut = separator == "," and not has_notes and "".join(cells[2:3]).isdigit()
            if is_cut:
                raise InputError(f"a comma cuts the {noun} in two: write it with a point")
            literal, value = literal_of(cells[0]), _value(cells[1], separator, has_commas, noun)
        except InputError as error:
            raise InputError(f"{path}:{line}: {error}") from None
        listed.add(literal, value, f"{path}:{line}: ")
    return listed


def _text(path: Path) -> str:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_TABLE_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    if len(data) > MAX_TABLE_BYTES:
        raise InputError(f"{path} is over the limit of {MAX_TABLE_BYTES >> 20} MiB for a table")
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError(f"{path} is a workbook: save its sheet as CSV")
    try:
        is_wide = data.startswith((BOM_UTF16_LE, BOM_UTF16_BE))
        return data.decode("utf-16" if is_wide else "utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")


def _split(text: str, path: Path) -> tuple[str, list[Row]]:
    """By the separator that leaves the most numbers in the second column."""

    def rows(separator: str) -> list[Row]:
        reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator)
        try:
            found = [(reader.line_num, [cell.strip() for cell in cells]) for cells in reader]
        except csv.Error as error:
            raise InputError(f"{path}:{reader.line_num}: this is no CSV: {error}") from None
        return [(line, [*cells, ""]) for line, cells in found if any(cells)]

    def numbers(choice: tuple[str, list[Row]]) -> int:
        return sum(bool(_NUMERIC.fullmatch(cells[1])) for _, cells in choice[1])

    return max(((separator, rows(separator)) for separator in "\t;|,"), key=numbers)


def _value(cell: str, separator: str, has_commas: bool, noun: str) -> Fraction:
    cell = cell.replace("\u2212", "-")
    if not cell:
        raise InputError(f"the {noun} is missing: give one, or drop the line")
    may_be_group = separator == "," if "," in cell else has_commas
    if may_be_group and _GROUPED.fullmatch(cell):
        raise InputError(f"{cell} may have a thousands separator: save the table without them")
    return parse_number(cell if "." in cell else cell.replace(",", ".", 1), noun)
