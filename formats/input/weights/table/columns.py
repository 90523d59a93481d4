"""Which column has the literals and which their values, by the headings and the contents."""

from typing import NamedTuple

from cofactor.common.text import printable

from .headings import ANY_VALUE, FALSE, ID, NAME, QUANTITY, TRUE, VALUE, VARIABLE, Heading
from .names import Names
from .notation import is_number
from .sheet import Row, Sheet


class Columns(NamedTuple):
    key: int
    values: dict[int, int]
    """Each with 1 if it has the literal's value, and -1 if it has that of the negation."""


class Survey:
    def __init__(
        self, sheet: Sheet, names: Names, head: Row | None, body: list[Row], noun: str
    ) -> None:
        self._sheet, self._names, self._body, self._noun = sheet, names, body, noun
        self._row = head or body[0]
        every = range(max(row.width for row in (self._row, *body)))
        self._heading = [Heading(head.cell(column) if head else "") for column in every]
        self._cells = [[cell for row in body if (cell := row.cell(column))] for column in every]
        self._used = [
            column for column in every if self._cells[column] or self._heading[column].text
        ]
        self._numeric = [column for column in every if any(map(is_number, self._cells[column]))]

    def columns(self) -> Columns:
        key = self._key()
        values = self._values(key)
        between = [column for column in self._used if key < column < min(values)]
        has_rival = between or any(heading.is_one_of(NAME) for heading in self._heading)
        if has_rival and not self._is_sure(key):
            cause = f"{self._called([key])} may only count the rows: head it 'variable' if not"
            if set(between) - set(self._numeric):
                raise self._sheet.error(self._row, f"{cause}. No other column has their names")
            self._sheet.warn(self._row, cause)
        return Columns(key, values)

    def _key(self) -> int:
        heading, names = self._heading, self._names
        named = [column for column in self._used if self._is_named(column)]
        headed = [column for column in self._used if heading[column].is_one_of(VARIABLE)]
        headed += [column for column in self._used if self._is_headed_as_key(column, named)]
        if headed:
            return headed[0]
        others = [column for column in self._used if not self._is_headed_as_value(column)]
        first = (others or self._used)[0]
        if not named:
            return first
        # After a number and its value, names may be remarks on that number, or the literals.
        is_third = sum(column < named[0] for column in self._numeric) > 1
        if not is_third or first == named[0] or not all(map(names.is_literal, self._cells[first])):
            return named[0]
        for row in self._body:
            number, name = row.cell(first), row.cell(named[0])
            if number and names.is_name(name) and names.literal(name) != names.literal(number):
                raise self._sheet.error(
                    row,
                    f"{self._called([first, named[0]], 'and')} name different literals: "
                    "head the one that is meant 'variable'",
                )
        return first

    def _values(self, key: int) -> dict[int, int]:
        heading, words = self._heading, VALUE[self._noun]
        others = [column for column in self._used if column != key]
        numeric = [column for column in others if column in self._numeric]
        true, false = (
            [column for column in others if heading[column].is_one_of(side)]
            or [column for column in numeric if heading[column].has(side)]
            for side in (TRUE, FALSE)
        )
        if len(true) == len(false) == 1 and true != false and {*true, *false} & {*numeric}:
            return {true[0]: 1, false[0]: -1}

        following = next((column for column in others if column > key), key + 1)
        possible = [
            column
            for column in others
            if (column in numeric and not self._is_id(column, key))
            or (column == following and self._may_be_damaged(column))
        ]
        choices = (
            [column for column in others if heading[column].is_one_of(words)]
            or [column for column in numeric if heading[column].has(words)]
            or [column for column in possible if heading[column].has(ANY_VALUE)]
            or possible
            or numeric
            or [following]
        )
        chosen = choices[0] if len(choices) == 1 else self._guess(choices, key, following)
        return {chosen: -1 if chosen in false and heading[chosen].is_one_of(FALSE) else 1}

    def _guess(self, choices: list[int], key: int, following: int) -> int:
        """A quantity gives way, and else only the column right after the literals may be taken."""
        likely = [column for column in choices if not self._heading[column].has(QUANTITY)]
        cause = f"the {self._noun} may be in {self._called(choices[:3])}: head one '{self._noun}'"
        is_usual = following in choices and (key == self._used[0] or not self._heading[key].text)
        if len(likely) != 1 and not is_usual:
            raise self._sheet.error(self._row, cause)
        chosen = likely[0] if len(likely) == 1 else following
        self._sheet.warn(self._row, f"{cause}. It is read from {self._called([chosen])}")
        return chosen

    def _is_id(self, column: int, key: int) -> bool:
        heading, cells = self._heading[column], self._cells[column]
        if heading.text.strip("#"):
            return heading.has(ID) and not self._is_headed_as_value(column)
        counts = ([str(start + i) for i in range(len(cells))] for start in (0, 1))
        return column == self._used[0] < key and cells in counts

    def _may_be_damaged(self, column: int) -> bool:
        """Whether it has no number, but may have been meant to."""
        is_other = self._is_named(column) or self._heading[column].is_one_of()
        return not is_other and any(cell[0].isdigit() for cell in self._cells[column])

    def _is_headed_as_key(self, column: int, named: list[int]) -> bool:
        """Names that the formula lacks are remarks, if they follow the values or others fit."""
        if not self._heading[column].is_one_of(NAME):
            return False
        is_late = any(self._heading[left].has(VALUE[self._noun]) for left in range(column))
        has_literals = any(map(self._names.is_literal, self._cells[column]))
        return has_literals or not (is_late or named)

    def _is_named(self, column: int) -> bool:
        cells = self._cells[column]
        names = sum(map(self._names.is_name, cells))
        return names > 0 and (column == self._used[0] or 2 * names >= len(self._body))

    def _is_sure(self, key: int) -> bool:
        has_names = any(map(self._names.is_name, self._cells[key]))
        return has_names or key not in self._numeric or self._heading[key].has(VARIABLE | NAME)

    def _is_headed_as_value(self, column: int) -> bool:
        return self._heading[column].has(VALUE[self._noun] | ANY_VALUE | TRUE | FALSE)

    def _called(self, columns: list[int], joint: str = "or") -> str:
        texts = {column: printable(self._heading[column].text[:40]) for column in columns}
        names = (f"'{text}'" if text else f"column {column + 1}" for column, text in texts.items())
        return f" {joint} ".join(names)
