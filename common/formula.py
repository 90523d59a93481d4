"""A formula as its author wrote it: clauses, constraints, a projection and names."""

from __future__ import annotations

from array import array
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal, NamedTuple

if TYPE_CHECKING:
    from fractions import Fraction

    from cofactor.kernel.search import Piece

Literals = tuple[int, ...]
Terms = tuple[tuple[int, int], ...]
"""Of a sum: each is a weight, and the literal that adds it."""
Sum = Mapping[int, "int | Fraction"]
"""By literal, what it adds if it is true."""
Weights = Mapping[int, tuple["Fraction", "Fraction"]]
"""By variable, its weights if true and if false. Any other weighs 1 each way."""
CONSTANT = 0
"""Among the weights it stands for no variable, but for a factor of every solution."""


@dataclass(frozen=True)
class Formula:
    """Clauses and constraints over the variables 1 to `variables`. A variable in none is free.

    Whatever reads only `literals` needs `cofactor.common.constraints.encode` first.
    """

    variables: int
    literals: array[int]
    """All clauses in one array of C ints, each closed by 0: a large file has millions."""
    projection: tuple[int, ...] | None = None
    """The shown variables in rising order, or None to show them all."""
    names: Mapping[int, str] = field(default_factory=dict)
    aliases: Mapping[int, str] = field(default_factory=dict)
    """Comments that are accepted as a variable's name, but never printed as one."""
    helpers: tuple[int, ...] = ()
    """The variables that the file marks with `$`."""
    xors: tuple[Literals, ...] = ()
    """Of each, an odd number of literals is true."""
    at_least: tuple[tuple[Literals, int], ...] = ()
    """Of each, at least so many literals are true. One that is repeated counts each time."""
    gates: int = 0
    """How many variables after `variables` the clauses define. No solution ever has them."""
    multiplier: int = 1
    """What a preprocessor asks the count to be multiplied by."""
    weights: Weights | None = None
    weight_comments: tuple[str, ...] = ()
    """A python-sat object's, if they hold weights. No job or saved graph keeps them."""
    sums: tuple[tuple[Terms, int], ...] = ()
    """Of each, the weights of the true literals add up to at least so much. All are positive."""
    abstract: tuple[int, ...] = ()
    """The features that only give a feature model its shape."""
    attributes: Mapping[str, Sum] | None = None
    """By name, the numbers that a feature model gives its features."""
    objective: Sum | None = None
    """What the source wants to be least."""
    extremal: Literal["minimal", "maximal"] | None = None
    """Only solutions count whose set of true shown variables has no smaller, or no larger, one.

    So one clause more can add solutions. `api.sources.as_clauses` gives a formula without this.
    """
    compiled: Compiled | None = field(default=None, compare=False)

    @property
    def is_plain(self) -> bool:
        """Whether the clauses say it all, and are over `variables` alone."""
        return not (self.xors or self.at_least or self.sums or self.gates)

    @property
    def shown(self) -> Sequence[int]:
        """The variables that a solution covers."""
        return range(1, self.variables + 1) if self.projection is None else self.projection

    @property
    def weighted(self) -> list[int]:
        """The variables whose two weights differ."""
        return [v for v, (true, false) in (self.weights or {}).items() if true != false]

    def clauses(self) -> Iterator[list[int]]:
        clause: list[int] = []
        for literal in self.literals:
            if literal:
                clause.append(literal)
            else:
                yield clause
                clause = []


class Compiled(NamedTuple):
    """The graph that a source brought along, with the formula that it is of."""

    formula: Formula
    graph: Piece


class Encoding(NamedTuple):
    """Plain clauses for a formula, and what the planner should know of them."""

    formula: Formula
    last_undefined: int | None = None
    """The variables above it are helpers, and functions of the shown ones."""
    parities: Sequence[Literals] = ()
    """XORs that were left out. Each defines its first variable, which the clauses only fix."""
    names: Sequence[int] = ()
    """If the variables were numbered anew, the number that each had before, from variable 1 on."""
    suits_sweep: bool = False
