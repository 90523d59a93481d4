"""Tells a table's titles and headings from its data, and reads the data."""

import re
from collections.abc import Iterator
from itertools import chain, islice
from pathlib import Path

from cofactor.common.deadline import NEVER, Deadline
from cofactor.common.errors import InputError
from cofactor.common.formula import Formula
from cofactor.formats.input.weights.listed import Listed

from .columns import Columns, Survey
from .headings import Heading
from .names import Names
from .notation import Notation, is_number
from .sheet import SAMPLE_ROWS, Row, Sheet

_NO_VALUE = re.compile(r"(?i)n/?a|nan|null|none|tbd|[-?]+|#[a-z].*")


def read_table(path: Path, formula: Formula, noun: str, deadline: Deadline = NEVER) -> Listed:
    names = Names(formula)
    sheet = Sheet(path, names, deadline)
    sample = list(islice(sheet.rows(), SAMPLE_ROWS))
    if (start := _start_of_data(sample, names)) is None:
        raise InputError(f"{sheet.name}: holds no {noun}s: expected lines such as 'Motor,12.5'")
    above = sample[:start]
    head = _head(above, names)
    columns = Survey(sheet, names, head, sample[start:], noun).columns()
    strays = [row for row in above if _is_data(row, head, columns, sheet, names)]

    def rows() -> Iterator[Row]:
        return chain(strays, islice(sheet.rows(), start, None))

    texts = (row.cell(column) for row in rows() for column in columns.values)
    notation = Notation(texts, noun, between_commas=sheet.separator == ",")
    fewest_cells = min(len(row.cells) for row in sample[start:])
    listed, has_warned = Listed(formula.projection, noun), False
    is_percent = noun == "weight" and _is_percent(above, sample[start:], columns, notation, sheet)
    for row in rows():
        try:
            if sheet.separator == "," and _is_cut(row, head, columns):
                raise InputError(f"a comma cuts the {noun} in two: quote it, or use a point")
            if head and _may_be_shifted(row, head, columns, fewest_cells):
                raise InputError(f"more cells than headings: quote those with '{sheet.separator}'")
            if not row.cell(columns.key):
                raise InputError("the variable is missing: give one, or drop the line")
            literal = names.literal(row.cell(columns.key))
            values = [notation.value(row.cell(column)) for column in columns.values]
        except InputError as error:
            raise sheet.error(row, error) from None
        for (column, sign), value in zip(columns.values.items(), values, strict=True):
            listed.add(sign * literal, value / 100 if is_percent else value, sheet.place(row))
            if not has_warned and (doubt := notation.doubt(row.cell(column))):
                sheet.warn(row, doubt)
                has_warned = True
    return listed


def _start_of_data(rows: list[Row], names: Names) -> int | None:
    """The first row with a literal and a number. Failing that, the row that is likeliest meant."""

    def has_one(cells: list[str]) -> bool:
        return any(cells[1:]) and any(names.is_literal(cell) or is_number(cell) for cell in cells)

    tests = names.are_data, has_one
    return next((i for test in tests for i, row in enumerate(rows) if test(row.cells)), None)


def _head(above: list[Row], names: Names) -> Row | None:
    """The headings, among titles, names of groups and units."""

    def known(row: Row) -> int:
        return sum(Heading(cell).is_one_of() for cell in row.cells)

    def may_be_head(row: Row) -> bool:
        is_text = row.width > 1 and not any(map(is_number, row.cells))
        return is_text and (known(row) > 0 or not any(map(names.is_name, row.cells)))

    def likeness(row: Row) -> tuple[int, int, int]:
        return known(row), sum(map(bool, row.cells)), row.line

    return max(filter(may_be_head, above), key=likeness, default=None)


def _is_data(row: Row, head: Row | None, columns: Columns, sheet: Sheet, names: Names) -> bool:
    """Of a row above the first plain row of data. One that only may be data gets a warning."""
    key, value = row.cell(columns.key), row.cell(min(columns.values))
    has_number = any(map(is_number, row.cells))
    # Another separator would leave a literal and its value in one cell.
    joined = re.match(r"(.+?)[\s,;|:=]+\W*\d", key)
    may_be_data = has_number or bool(joined and names.is_literal(joined[1]))
    if head and any(Heading(cell).is_one_of() for cell in head.cells):
        if row.line > head.line and (has_number or names.is_literal(key)):
            return True
        may_be_data = row is not head and (
            may_be_data or bool(row.line > head.line and key and value)
        )
    elif names.is_literal(key) or is_number(value):
        return True
    else:
        is_misspelt = re.search(r"\d", value + key * (sheet.separator == " "))
        may_be_data |= bool(key and (is_misspelt or _NO_VALUE.fullmatch(value)))
    if may_be_data:
        sheet.warn(row, "this line is skipped as a title, though it looks like data")
    return False


def _is_percent(
    above: list[Row], body: list[Row], columns: Columns, notation: Notation, sheet: Sheet
) -> bool:
    """A heading may have the percent sign for all of its weights."""
    column = min(columns.values)
    heads = [row for row in above if Heading(row.cell(column)).says_percent and row.width > 1]
    if not heads or notation.has_percent_signs:
        return False
    cells = (row.cell(column) for row in body for column in columns.values)
    if any(re.match(r"[2-9]|1\d|1[.,]0*[1-9]", cell) for cell in cells):
        return True
    sheet.warn(heads[0], "the heading says percent, but no weight is above 1: 0.5 is read as 50%")
    return False


def _may_be_shifted(row: Row, head: Row, columns: Columns, fewest_cells: int) -> bool:
    """A separator inside a cell moves the rest to the right. One at each line's end is harmless."""
    if columns.key == 0 and max(columns.values) == len(columns.values):
        return False
    is_uneven = row.width > head.width or len(row.cells) > fewest_cells
    return len(row.cells) > len(head.cells) and is_uneven


def _is_cut(row: Row, head: Row | None, columns: Columns) -> bool:
    """Whether two cells may be one number, in a row that has more cells than the headings."""
    if head and row.width <= head.width and len(row.cells) <= len(head.cells):
        return False
    return any(
        row.cell(column + 1)[:1].isdigit()
        and is_number(f"{row.cell(column)},{row.cell(column + 1)}")
        for column in range(max(columns.values) + 1)
        if columns.key not in (column, column + 1)
    )
