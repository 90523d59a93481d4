"""The paper's table of q(C) for one clause, with the reduced formulas (section 4.2, Example 2)."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from cofactor.common.algebra.cnf import Assignment, Clause, chain, reduce, subsets
from cofactor.common.algebra.notation import Notation
from cofactor.common.constraints import encode
from cofactor.common.errors import InputError
from cofactor.common.formula import Formula
from cofactor.common.numbers import plural

from .counter import Counter
from .wording import listed, short

MAX_COLUMNS = 31
"""All of q(C) for a clause of five literals."""


def clause_table(formula: Formula, index: int, *, names: bool) -> str:
    """`index` counts the clauses from 1, as the paper does."""
    formula = encode(formula)
    clauses = [tuple(dict.fromkeys(clause)) for clause in formula.clauses()]
    if not 1 <= index <= len(clauses):
        raise InputError(
            f"there is no clause {index}: the formula has {plural(len(clauses), 'clause')}"
        )
    s = clauses[index - 1]
    if not s or len(set(map(abs, s))) < len(s):
        raise InputError(f"clause {index} is always {'true' if s else 'false'}: choose another")
    table = _Table(formula, clauses, Notation(formula.names if names else {}))
    return "\n".join([*table.lines(f"C{index}", s), ""])


class _Table:
    def __init__(self, formula: Formula, clauses: list[Clause], notation: Notation) -> None:
        self._formula = formula
        self._clauses = clauses
        self._notation = notation
        self._counter = Counter(formula.variables)

    def lines(self, name: str, s: Clause) -> Iterator[str]:
        total = self._counter.count(self._clauses, self._formula.shown)
        yield from listed(f"{name} = ", [s], self._notation.clause, "clause")
        yield from listed(f"s({name}): ", s, self._setting, "literal", ", ")
        yield from self._section(
            f"q({name}), whose columns overlap", s, subsets(s), 2 ** len(s) - 1
        )
        yield from self._section("The disjoint chain", s, chain(s), len(s))
        yield ""
        if not all(abs(literal) in self._formula.shown for literal in s):
            yield "The clause has a hidden variable, so even the chain may count a solution twice."
        yield f"Solutions of f: {short(total)}"

    def _section(
        self, title: str, s: Clause, assignments: Iterator[Assignment], size: int
    ) -> Iterator[str]:
        columns = list(islice(assignments, MAX_COLUMNS))
        is_whole = len(columns) == size
        yield ""
        yield f"{title}:" if is_whole else f"{title} (the first {len(columns)} of {short(size)}):"
        yield from self._grid([abs(literal) for literal in s[:MAX_COLUMNS]], columns)
        yield ""
        counts = [self._count(q) for q in columns]
        width = max(len("solutions"), *(len(short(count)) for count in counts))
        yield f" q  {'solutions':>{width}}  f(q)"
        for number, (q, count) in enumerate(zip(columns, counts, strict=True), 1):
            reduced = reduce(self._clauses, q)
            lines = listed("", reduced, self._notation.clause, "clause") if reduced else ["1"]
            yield f"{number:2}  {short(count):>{width}}  {lines[0]}"
            yield from (" " * (width + 6) + line for line in lines[1:])
        if is_whole and None not in counts:
            yield f"sum {short(sum(count or 0 for count in counts)):>{width}}"

    def _grid(self, X: list[int], columns: list[Assignment]) -> Iterator[str]:
        labels = [self._notation.literal(x) for x in X]
        width = max(map(len, labels))
        yield " " * width + "".join(f"{number:3}" for number in range(1, len(columns) + 1))
        for x, label in zip(X, labels, strict=True):
            cells = ("  1" if x in q else "  0" if -x in q else "   " for q in columns)
            yield (label.ljust(width) + "".join(cells)).rstrip()

    def _count(self, q: Assignment) -> int | None:
        return self._counter.count([*self._clauses, *((x,) for x in q)], self._formula.shown)

    def _setting(self, literal: int) -> str:
        return f"{self._notation.literal(abs(literal))}={int(literal > 0)}"
