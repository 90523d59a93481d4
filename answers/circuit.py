"""A graph as gates of a model. Unlike clauses with hidden variables, those can be negated."""

from collections.abc import Callable

from cofactor.common.deadline import Deadline
from cofactor.common.formula import Formula
from cofactor.common.graph.segments import Segments
from cofactor.formats.input.models import nnf
from cofactor.formats.input.models.model import FALSE, TRUE, Model
from cofactor.formats.input.source import Text


def circuit_of(
    formula: Formula,
    segments: Segments,
    model: Model,
    deadline: Deadline,
    rename: Callable[[int], int] = int,
) -> int:
    """The literal that is true at the solutions of this explicit graph, under their new numbers."""
    pieces: list[bytes] = []
    segments.export(pieces.append)
    own = nnf.parse(Text("a graph", None, iter(pieces), deadline), {"variables": formula.variables})
    literals = {TRUE: TRUE} | {v: rename(v) for v in formula.shown}

    def literal(x: int) -> int:
        found = literals.get(abs(x), FALSE)  # An export sets the hidden variables false.
        return found if x > 0 else -found

    for gate, (_, inputs, _, _) in own.gates.items():
        literals[gate] = model.all(map(literal, inputs))
    return literal(own.constraints[0].clause[0])
