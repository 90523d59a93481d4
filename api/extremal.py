"""Minimal or maximal solutions as plain clauses."""

from dataclasses import replace

from cofactor.answers.circuit import circuit_of
from cofactor.answers.stored import Stored
from cofactor.common.constraints.minimality import write_minimality
from cofactor.common.formula import Formula
from cofactor.formats.input.models.encoder import conjoined
from cofactor.formats.input.models.model import Model

from .detail import compiled
from .question import Question


def written_out(question: Question, formula: Formula, known: Stored | None) -> Formula:
    """The same solutions, with no `extremal`. What has no loop formulas comes from the graph."""
    written, left = write_minimality(formula, question.deadline.check)
    if not left:
        return written
    is_at_hand = known and known.complete and known.has_graph and known.segments().is_explicit
    segments = known.segments() if known and is_at_hand else compiled(question, formula)
    model = Model(formula.variables)
    model.require((circuit_of(formula, segments, model, question.deadline),), "", 0, "")
    return conjoined(replace(formula, extremal=None), model, question.deadline)
