"""From a formula with constraints to plain clauses with the same solutions."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from typing import Literal

from cofactor.common.formula import Encoding, Formula, Literals, Terms

from .cardinality import ranges_of, solutions_of, write_count, write_range
from .clauses import Clauses
from .parity import Gauss, Xor, systems, write_xor, xor_of
from .sums import bands_of, subsets_in, write_band
from .sweep import renumbered_for_sweep, suits_sweep

MOST_COUNTER_CELLS = 4_000_000
"""A counter for k of n literals takes up to k(n - k + 1) helpers. This limits their sum."""


Keeps = Literal["rows", "support", "count"]
"""What an encoding must keep: the solutions; enough to complete them; or just their number."""


def encode(formula: Formula, *, check: Callable[[], None] = lambda: None) -> Formula:
    """Clauses with the same solutions over the shown variables. Helpers come last, and are hidden.

    `check` is called now and then, and may raise to end the work.
    """
    return formula if formula.is_plain else _Encoder(formula, "rows", check).run()


def encoding_to_plan(formula: Formula, keeps: Keeps, check: Callable[[], None]) -> Encoding:
    """For the kernel's planner, which can do more than read the clauses."""
    formula, names = renumbered_for_sweep(formula)
    encoder = _Encoder(formula, keeps, check)
    last_undefined = formula.variables if formula.projection is None else None
    return Encoding(encoder.run(), last_undefined, encoder.parities, names, suits_sweep(formula))


class _Encoder:
    def __init__(self, formula: Formula, keeps: Keeps, check: Callable[[], None]) -> None:
        self._formula, self._keeps = formula, keeps
        self.parities: list[Literals] = []
        self._shown = formula.shown if formula.projection is None else set(formula.projection)
        self._clauses = Clauses(formula, check)
        true = {clause[0] for clause in formula.clauses() if len(clause) == 1}
        self._xors = [xor_of(literals, true) for literals in formula.xors]
        counted, summed = _counted_and_summed(formula)
        self._ranges, self._bands = ranges_of(counted, true), bands_of(summed, true)
        self._in_clauses = set(map(abs, formula.literals))
        self._in_xors = {v for xor in self._xors for v in xor.variables}
        self._in_ranges = Counter(abs(x) for literals, *_ in self._ranges for x in literals)
        self._in_ranges.update(abs(x) for terms, *_ in self._bands for _, x in terms)

    def run(self) -> Formula:
        gauss = Gauss()
        for system in systems(self._xors):
            for xor in self._simplified(system, gauss):
                write_xor(xor, self._clauses)
        for constraint in self._ranges:
            variables = list(map(abs, constraint.literals))
            if self._stands_alone(variables):
                write_count(variables, solutions_of(constraint), self._clauses)
            else:
                write_range(constraint, self._clauses)
        for band in self._bands:
            variables = [abs(x) for _, x in band.terms]
            if self._stands_alone(variables) and (count := subsets_in(band)) is not None:
                write_count(variables, count, self._clauses)
            else:
                write_band(band, self._clauses)
        formula, clauses = self._formula, self._clauses
        has_helpers = clauses.variables > formula.variables
        return replace(
            formula,
            variables=clauses.variables,
            literals=clauses.literals,
            projection=tuple(formula.shown) if has_helpers else formula.projection,
            xors=(),
            at_least=(),
            sums=(),
            gates=0,
        )

    def _simplified(self, system: list[Xor], gauss: Gauss) -> list[Xor]:
        rows = gauss.reduced(system, self._rank)
        if rows is None:
            return system
        defined = {pivot: xor for pivot, xor in rows if self._is_completed(pivot, xor)}
        reduced = [
            Xor([pivot], False) if pivot in defined else xor
            for pivot, xor in rows
            if not pivot or self._rank(pivot) != 2  # A hidden pivot satisfies its row.
        ]
        # Elimination fills a sparse system in, and so hides its structure from the search.
        if _length(reduced) <= _length(system):
            self.parities += [
                (pivot if xor.is_odd else -pivot, *(v for v in xor.variables if v != pivot))
                for pivot, xor in defined.items()
            ]
            return reduced
        return system + [xor for _, xor in rows if len(xor.variables) <= 2]

    def _rank(self, v: int) -> int:
        """The best pivots are those that nothing but the XORs constrains."""
        if v in self._in_clauses or v in self._in_ranges:
            return 0
        return 1 if v in self._shown else 2

    def _is_completed(self, pivot: int, xor: Xor) -> bool:
        """Such a pivot has one right value, whatever the others are."""
        may_drop = self._keeps != "rows" and pivot != 0 and self._rank(pivot) == 1
        return may_drop and all(v in self._shown for v in xor.variables)

    def _stands_alone(self, variables: list[int]) -> bool:
        """Whether any other constraint with as many solutions would do in this one's place."""
        return bool(self._keeps == "count" and variables) and all(
            self._in_ranges[v] == 1
            and v in self._shown
            and v not in self._in_clauses
            and v not in self._in_xors
            for v in variables
        )


def _counted_and_summed(
    formula: Formula,
) -> tuple[list[tuple[Literals, int]], list[tuple[Terms, int]]]:
    """The bounds that suit a counter, and the rest as sums: a repeated literal has a weight."""
    counted, summed, cells = [], list(formula.sums), MOST_COUNTER_CELLS
    for literals, least in formula.at_least:
        size = least * (len(literals) - least + 1)
        if size <= cells and len(set(map(abs, literals))) == len(literals):
            counted.append((literals, least))
            cells -= size
        else:
            summed.append((tuple((1, x) for x in literals), least))
    return counted, summed


def _length(xors: list[Xor]) -> int:
    return sum(len(xor.variables) for xor in xors)
