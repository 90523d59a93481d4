"""Counts the sub-formulas that an explanation does not open, within one allowance of time."""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from time import monotonic

from cofactor.answers.answer import Tallied
from cofactor.common.algebra.cnf import Clauses
from cofactor.common.formula import Formula
from cofactor.common.tasks import Options
from cofactor.coordinator.run.inline import InlineSearch
from cofactor.worker.engines.factory import make_plan

SECONDS = 4.0
SECONDS_FOR_ONE = 1.5


class Counter:
    def __init__(self, variables: int) -> None:
        self._variables = variables
        self._seconds_left = SECONDS

    def count(self, C: Clauses, shown: Sequence[int]) -> int | None:
        """The native engine's count of C over `shown`, or None if time ran out."""
        if self._seconds_left <= 0:
            return None
        start, seconds = monotonic(), min(self._seconds_left, SECONDS_FOR_ONE)
        literals = array("i", (literal for clause in C for literal in (*clause, 0)))
        formula = Formula(self._variables, literals, tuple(shown))
        options = Options(count_only=True)
        search = InlineSearch(make_plan(formula, options, seconds / 2), options)
        while search.tasks_open and (left := start + seconds - monotonic()) > 0:
            search.run(left)
        self._seconds_left -= monotonic() - start
        if search.tasks_open:
            return None
        answer = Tallied(formula)
        for fragment in search.take():
            answer.add(fragment)
        return answer.count
