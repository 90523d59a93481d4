"""The literal that a cell names, though its case, its accents or its blanks may have changed."""

import re
import unicodedata
from functools import cached_property

from cofactor.common.formula import Formula
from cofactor.common.text import printable
from cofactor.formats.input.labels import labels_of, unquoted
from cofactor.formats.input.literals import literal_reader

_NUMBER = re.compile(r"[-+]?[0-9]{1,18}")


def folded(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


class Names:
    def __init__(self, formula: Formula) -> None:
        self._formula = formula
        self._read = literal_reader(formula)

    def is_name(self, cell: str) -> bool:
        return not _NUMBER.fullmatch(cell) and bool(self._spellings_of(cell))

    def is_literal(self, cell: str) -> bool:
        is_number = _NUMBER.fullmatch(cell) and 0 < abs(int(cell)) <= self._formula.variables
        return bool(is_number or self._spellings_of(cell))

    def literal(self, cell: str) -> int:
        """The cell as it stands wins. Failing that, it must be like just one name."""
        like = set() if _NUMBER.fullmatch(cell) else self._spellings_of(cell)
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
