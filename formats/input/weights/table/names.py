"""The literal that a cell names, though its case, its accents or its blanks may have changed."""

import re
import unicodedata
from decimal import Decimal
from functools import cached_property

from cofactor.common.formula import Formula
from cofactor.common.text import printable
from cofactor.formats.input.labels import labels_of, unquoted
from cofactor.formats.input.literals import literal_reader

from .notation import is_number

_NUMBER = re.compile(r"[-+]?[0-9]{1,18}")
_FLOAT = re.compile(r"[-+]?[0-9]{1,18}(?:\.[0-9]{1,30})?(?:e[-+]?[0-9]{1,2})?")


def folded(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


def _whole(cell: str) -> int | None:
    """pandas and numpy may write 3 as 3.0 or 3e+00. But 3.000 may be three thousand."""
    text = folded(cell) if cell.replace("-", "").isdecimal() else cell.lower()
    if not _FLOAT.fullmatch(text) or text.endswith(".000"):
        return None
    numerator, denominator = Decimal(text).as_integer_ratio()
    return numerator if denominator == 1 else None


class Names:
    def __init__(self, formula: Formula) -> None:
        self._formula = formula
        self._read = literal_reader(formula)

    def is_name(self, cell: str) -> bool:
        return not _NUMBER.fullmatch(cell) and bool(self._spellings_of(cell))

    def is_literal(self, cell: str) -> bool:
        return 0 < abs(_whole(cell) or 0) <= self._formula.variables or bool(
            self._spellings_of(cell)
        )

    def are_data(self, cells: list[str]) -> bool:
        """Whether one is a literal, and another a number."""
        literals = {i for i, cell in enumerate(cells) if self.is_literal(cell)}
        numbers = {i for i, cell in enumerate(cells) if is_number(cell)}
        return bool(literals and numbers) and len(literals | numbers) > 1

    def literal(self, cell: str) -> int:
        """The cell as it stands wins. Failing that, it must be like just one name or number."""
        like = set() if _NUMBER.fullmatch(cell) else self._spellings_of(cell)
        if not like and not _NUMBER.fullmatch(cell) and (number := _whole(cell)):
            return self._read(number)
        return self._read(like.pop() if len(like) == 1 else cell)

    def _spellings_of(self, cell: str) -> set[str]:
        if not self._spellings:
            return set()
        words = [("", word) for word in unquoted(cell)]
        words += [("-", word) for word in unquoted(cell[1:]) if cell[:1] in ("-", "\u2212")]
        like = [
            (sign, word, name)
            for sign, word in words
            for name in self._spellings.get(folded(word), ())
        ]
        if cell[:1] != "\u2212" and any(word == name for _, word, name in like):
            return {cell}
        return {sign + name for sign, _, name in like}

    @cached_property
    def _spellings(self) -> dict[str, set[str]]:
        formula, spellings = self._formula, dict[str, set[str]]()
        labels = labels_of(formula).values()
        for name in {
            *formula.names.values(),
            *formula.aliases.values(),
            *map(printable, labels),
            *labels,
        }:
            spellings.setdefault(folded(name), set()).add(name)
        return spellings
