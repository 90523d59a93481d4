"""The clauses that an encoding writes."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property

from cofactor.common.formula import Formula

LITERALS_BETWEEN_LOOKS = 50_000

TRUE = 1 << 29
"""A constant among literals, above every variable. Its negation is false."""


class Clauses:
    def __init__(self, formula: Formula, check: Callable[[], None]) -> None:
        """They begin with the formula's own."""
        self._formula, self._check, self._next_look = formula, check, 0
        self.variables = formula.variables + formula.gates
        self.literals = formula.literals[:]
        self.nodes: dict[tuple[int, int, int], int] = {}
        """The helper of each node of a decision diagram, so that sums can share them."""

    @cached_property
    def _pairs(self) -> set[tuple[int, ...]]:
        return {tuple(clause) for clause in self._formula.clauses() if len(clause) == 2}

    def implies(self, a: int, b: int) -> bool:
        """Whether one of the formula's own clauses says so."""
        return (-a, b) in self._pairs or (b, -a) in self._pairs

    def helper(self) -> int:
        """A new variable. Its clauses must leave it just one value, or it would change counts."""
        self.variables += 1
        return self.variables

    def add(self, clause: Iterable[int]) -> None:
        self.literals.extend(clause)
        self.literals.append(0)
        if len(self.literals) > self._next_look:
            self._next_look = len(self.literals) + LITERALS_BETWEEN_LOOKS
            self._check()

    def add_with_constants(self, clause: Sequence[int]) -> None:
        """It may hold `TRUE` and its negation."""
        if TRUE not in clause:
            self.add([x for x in clause if x != -TRUE])
