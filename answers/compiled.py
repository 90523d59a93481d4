"""The answer that a compiled source brings along."""

from cofactor.common.formula import Compiled
from cofactor.common.tasks import ROOT, Fragment

from .answer import Answer
from .stored import Stored


def stored_of(compiled: Compiled, memory: int | None) -> Stored:
    formula, p = compiled
    answer = Answer(formula, memory=memory)
    answer.add(Fragment(ROOT.id, "", p.first, p.end, p.root, p.nodes, p.leaves, p.tally, ()))
    return Stored(formula, answer.count, answer.segments)
