"""A CNF formula, with its projection and the names of its variables."""

from __future__ import annotations

from array import array
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Formula:
    """Clauses over the variables 1 to `variables`. A variable in no clause is free."""

    variables: int
    literals: array[int]
    """All clauses in one array of C ints, each closed by 0: a large file has millions."""
    projection: tuple[int, ...] | None = None
    """The shown variables in rising order, or None to show them all."""
    names: Mapping[int, str] = field(default_factory=dict)

    @property
    def shown(self) -> Sequence[int]:
        """The variables that a solution covers."""
        return range(1, self.variables + 1) if self.projection is None else self.projection

    def clauses(self) -> Iterator[list[int]]:
        clause: list[int] = []
        for literal in self.literals:
            if literal:
                clause.append(literal)
            else:
                yield clause
                clause = []
