"""What all solutions have in common. A SAT solver finds it, with no graph."""

from dataclasses import replace
from typing import NamedTuple

from cofactor.answers.extension import Extension
from cofactor.common.formula import Formula
from cofactor.formats.input.load import without_weights

from . import ask
from .question import Question
from .sources import as_clauses, open_source


class Regularities(NamedTuple):
    """With no solution both are empty."""

    backbone: list[int]
    """The literals of shown variables that every solution has."""
    atomic_sets: list[list[int]]
    """The groups of two or more other shown variables that are equal in every solution."""


def analyze(question: Question) -> tuple[Formula, int, Regularities]:
    """With the number of solutions. Weights play no part."""
    question = question.of_count()
    formula, known = open_source(question)
    if known and known.complete:
        count = known.count * formula.multiplier
    else:
        counting = replace(question, source=without_weights(formula), problem={})
        count = ask.require_whole(counting, ask.count(counting)).solutions
    if not count:
        return formula, 0, Regularities([], [])
    return formula, count, regularities(question, as_clauses(question, formula, known))


def regularities(question: Question, formula: Formula) -> Regularities:
    always, never, *groups = Extension(formula, question.deadline).classes()
    backbone = sorted([*always, *(-v for v in never)], key=abs)
    return Regularities(backbone, sorted(group for group in groups if len(group) > 1))
