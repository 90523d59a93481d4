"""Reads a list of solutions in DIMACS form, as Cofactor and other solvers write it."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator

from cofactor.common.errors import InputError
from cofactor.common.input.dimacs import Source
from cofactor.common.text import printable

MAX_LINE_BYTES = 1 << 27
"""Enough for a row over the most variables that a formula can have."""

_STATUS_WORDS = {b"SAT", b"UNSAT", b"SATISFIABLE", b"UNSATISFIABLE", b"UNKNOWN"}


class Listing:
    """Rows are literals closed by 0, on lines that may begin with `v`."""

    def __init__(self, path: str | os.PathLike[str], variables: int) -> None:
        self._source = Source(path)
        self._literals = _Literals(variables)
        self.name = self._source.name
        self.claims: list[tuple[int, list[bytes]]] = []
        """The lines that state a count or satisfiability, as words. `rows` collects them."""

    def rows(self) -> Iterator[tuple[int, list[int]]]:
        """Each row, with the line on which it begins."""
        row: list[int] = []
        start = 0
        for number, line in enumerate(self._lines(), 1):
            words = line.split()
            if not words:
                continue
            if words[0] == b"s" or words[0] in _STATUS_WORDS or words[:3] == [b"c", b"s", b"exact"]:
                self.claims.append((number, words))
            elif not words[0].startswith(b"c"):
                start = start if row else number
                row += self._numbers(words[words[0] == b"v" :], number)
                while 0 in row:
                    end = row.index(0)
                    yield start, row[:end]
                    row, start = row[end + 1 :], number
        if row:
            raise InputError(f"{self.name}:{start}: the row has no closing 0 (a cut-off file?)")

    def _numbers(self, words: list[bytes], line: int) -> list[int]:
        try:
            return list(map(self._literals.__getitem__, words))
        except KeyError as error:
            found = printable(error.args[0][:40].decode(errors="replace"))
            raise InputError(
                f"{self.name}:{line}: expected a literal of the variables 1 to "
                f"{self._literals.variables}, but found '{found}'. Give a list for this formula, "
                "with rows such as 'v 1 -2 3 0'."
            ) from None

    def _lines(self) -> Iterator[bytes]:
        rest = b""
        for piece in self._source.pieces():
            lines = (rest + piece).splitlines(keepends=True)
            rest = lines.pop() if lines else b""
            if len(rest) > MAX_LINE_BYTES:
                raise InputError(f"{self.name}: a line is too long: put each row on its own line")
            yield from lines
        yield rest.rstrip(b"\x1a")


class _Literals(dict[bytes, int]):
    """Checks each distinct word once. A long list has billions of words, and few distinct ones."""

    def __init__(self, variables: int) -> None:
        super().__init__({b"0": 0})
        self.variables = variables

    def __missing__(self, word: bytes) -> int:
        if not re.fullmatch(rb"[-+]?[1-9][0-9]{0,9}", word) or abs(int(word)) > self.variables:
            raise KeyError(word)
        self[word] = int(word)
        return self[word]
