"""The literals that the words of a list stand for."""

import re
from functools import cached_property

from cofactor.common.formula import Formula
from cofactor.common.text import printable
from cofactor.formats.input.labels import labels_of, unquoted


class Words(dict[bytes, int]):
    """Looks each word up once: a long list has billions of words, and few distinct ones."""

    def __init__(self, formula: Formula) -> None:
        super().__init__({b"0": 0})
        self._formula = formula
        self.variables = formula.variables

    @cached_property
    def _labelled(self) -> dict[str, int]:
        labels = labels_of(self._formula).items()
        return {printable(label): v for v, label in labels} | {label: v for v, label in labels}

    def column(self, word: str) -> int | None:
        """The variable with this number or label."""
        if re.fullmatch(r"\+?[1-9][0-9]{0,9}", word):
            return int(word) if int(word) <= self.variables else None
        return next((self._labelled[w] for w in unquoted(word) if w in self._labelled), None)

    def __missing__(self, word: bytes) -> int:
        variable = self.column(word.removeprefix(b"-").decode(errors="replace"))
        if variable is None:
            raise KeyError(word)
        self[word] = -variable if word.startswith(b"-") else variable
        return self[word]
