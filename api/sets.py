"""Questions of two sources at once: set algebra, and what has changed."""

from dataclasses import replace
from functools import partial
from typing import Literal

from cofactor.answers.extension import Extension
from cofactor.common.formula import Formula
from cofactor.tools.sets import Operator, Pair

from . import ask
from .detail import compiled
from .question import Question, Source
from .sources import as_clauses, open_source

Side = Literal["left", "right"]


class Comparison:
    """Of the question's source, which is the left, and another. Its problem holds for both."""

    def __init__(self, question: Question, other: Source) -> None:
        self._question = replace(question, problem={})
        counting = question.of_count()
        self._sides = {
            "left": open_source(counting),
            "right": open_source(replace(counting, source=other)),
        }
        left, right = (as_clauses(question, *subject) for subject in self._sides.values())
        self._pair = Pair(left, right, partial(compiled, question), question.deadline)

    def question(self, operator: Operator) -> Question:
        return replace(self._question, source=self._pair.formula(operator))

    def counts(self) -> tuple[int, int, int]:
        """The solutions of only the left, of only the right, and of both. It negates nothing."""
        left = self._size("left")
        has_left, has_right = self._pair.has_own("left"), self._pair.has_own("right")
        right = self._size("right") if has_left or has_right else left
        if has_left and has_right:
            both = self._count(self._pair.formula("both"))
        else:
            both = left if has_left else right
        return left - both, right - both, both

    def example(self, side: Side) -> tuple[Formula, list[int] | None]:
        """A solution that only this side has."""
        formula = self._pair.formula(side)
        return formula, Extension(formula, self._question.deadline).example()

    def _size(self, side: Side) -> int:
        formula, known = self._sides[side]
        return known.count if known and known.complete else self._count(formula)

    def _count(self, formula: Formula) -> int:
        plain = replace(formula, weights=None, weight_comments=(), multiplier=1)
        found = ask.count(replace(self._question, source=plain), weighs=False)
        if self._question.deadline.interrupted or not found.answer.complete:
            raise self._question.deadline.error("the comparison is not finished")
        return found.solutions
