"""Terms and clauses as the paper prints them: x'y for a term, (x'+y)(z) for clauses."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping

from cofactor.common.text import printable


class Notation:
    """A variable without a name is x and its number."""

    def __init__(self, names: Mapping[int, str]) -> None:
        self._names = names
        # Only names like x and x1 can stand side by side and still be told apart.
        is_terse = all(re.fullmatch(r"[^\W\d_]\d*", name) for name in names.values())
        self._times, self._plus = ("", "+") if is_terse else ("·", " + ")

    def literal(self, literal: int) -> str:
        name = printable(self._names.get(abs(literal), f"x{abs(literal)}"))
        if name[:1].isdigit() or re.search(r"""['"+·(){},]""", name):
            name = '"' + name.replace('"', '\\"') + '"'
        return name if literal > 0 else f"{name}'"

    def term(self, literals: Iterable[int]) -> str:
        return self._times.join(map(self.literal, literals)) or "1"

    def clause(self, literals: Iterable[int]) -> str:
        return f"({self._plus.join(map(self.literal, literals)) or '0'})"

    def clauses(self, clauses: Iterable[Iterable[int]]) -> str:
        return "".join(map(self.clause, clauses)) or "1"
