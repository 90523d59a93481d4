"""A weighted count to so many digits: from an answer at hand, or from as few searches as can be."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

from cofactor.common import defaults
from cofactor.common.formula import Formula
from cofactor.common.tasks import FAST
from cofactor.common.weights.interval import precisions
from cofactor.common.weights.weighting import Weighting

from .answer import Count, Tallied

if TYPE_CHECKING:
    from .stored import Stored


def weighted_count(
    formula: Formula,
    digits: int | None,
    search: Callable[[Formula, int], Tallied],
    known: Stored | None = None,
) -> Count:
    """`search` runs a count-only job at a precision. `known` may have had other weights."""
    formula = replace(formula, weights=formula.weights or {})
    weighting = Weighting(formula)
    if known and known.has_graph:
        from .weighted import weight

        if segments := known.segments().at_hand(formula.weighted):
            total = weight(formula, segments, digits, formula.multiplier)
            return Count(formula, known, total, not weighting.negative)

    def outcome(answer: Tallied | Stored) -> Count:
        bounds = answer.tally.weight or (0, 0, 0)
        wanted = digits if answer.complete else defaults.DIGITS
        weight = weighting.interval(bounds, formula.multiplier, wanted)
        return Count(formula, answer, weight, not weighting.negative)

    def is_final(found: Count) -> bool:
        return not found.answer.complete or bool(found.weight and found.weight.settles(digits))

    ladder = precisions(digits)
    if known and not known.has_graph and known.formula.weights == formula.weights:
        found = outcome(known)
        if is_final(found):
            return found
        ladder = [precision for precision in ladder if precision != FAST]
    for precision in ladder:
        weighting.check(precision)  # A worker would refuse it later.
        found = outcome(search(formula, precision))
        if is_final(found):
            break
    return found
