"""A weighted count to so many digits: from an answer at hand, or from as few searches as can be."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from cofactor.common import defaults
from cofactor.common.formula import Formula
from cofactor.common.tasks import FAST
from cofactor.common.weights.interval import Interval, precisions
from cofactor.common.weights.weighting import Weighting

from .answer import Answer, Result

if TYPE_CHECKING:
    from .stored import Stored


class WeightedCount(NamedTuple):
    formula: Formula
    answer: Result
    weight: Interval
    """If the answer is not complete, it is that of a part of the solutions."""

    def so_far(self) -> str | None:
        """A lower bound in words. There is none where the rest could weigh less than nothing."""
        if Weighting(self.formula).negative:
            return None
        return f"the weighted count is at least {self.weight.lower_bound(defaults.DIGITS)}"


def weighted_count(
    formula: Formula,
    digits: int | None,
    search: Callable[[Formula, int], Answer],
    known: Answer | Stored | None = None,
) -> WeightedCount:
    """`search` runs a count-only job at a precision. `known` may have had other weights."""
    formula = replace(formula, weights=formula.weights or {})
    if known and not known.count_only:
        from .weighted import weight

        return WeightedCount(
            formula, known, weight(formula, known.segments(), digits, formula.multiplier)
        )
    weighting = Weighting(formula)

    def outcome(answer: Answer | Stored) -> WeightedCount:
        bounds = answer.tally.weight or (0, 0, 0)
        return WeightedCount(formula, answer, weighting.interval(bounds, formula.multiplier))

    ladder = precisions(digits)
    if known and known.formula.weights == formula.weights:
        found = outcome(known)
        if not known.complete or found.weight.settles(digits):
            return found
        ladder = [precision for precision in ladder if precision != FAST]
    for precision in ladder:
        found = outcome(search(formula, precision))
        if not found.answer.complete or found.weight.settles(digits):
            break
    return found
