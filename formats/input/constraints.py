"""Adds XOR and cardinality constraints to a formula, within the limits."""

from collections.abc import Iterable
from dataclasses import replace
from operator import neg

from cofactor.common.errors import InputError
from cofactor.common.formula import Formula, Literals

from .limits import MAX_CONSTRAINED, MAX_COUNTER_CELLS, TOO_MANY_CONSTRAINED


def constrained(
    formula: Formula,
    xors: Iterable[Literals],
    at_least: Iterable[tuple[Literals, int]],
    at_most: Iterable[tuple[Literals, int]],
) -> Formula:
    """An upper bound becomes a lower one on the negated literals."""
    flipped = ((tuple(map(neg, literals)), len(literals) - bound) for literals, bound in at_most)
    bounds = tuple(
        (literals, max(0, min(bound, len(literals) + 1)))  # A bound may be of any size.
        for literals, bound in (*formula.at_least, *at_least, *flipped)
    )
    xors = (*formula.xors, *xors)
    lists = [*xors, *(literals for literals, _ in bounds)]
    if sum(map(len, lists)) + len(lists) > MAX_CONSTRAINED:
        raise InputError(TOO_MANY_CONSTRAINED)
    cells = sum(bound * (len(literals) - bound + 1) for literals, bound in bounds)
    if cells > MAX_COUNTER_CELLS:
        raise InputError(
            f"the cardinality constraints need {cells:,} helper variables, which is over the "
            f"limit of {MAX_COUNTER_CELLS:,}. Split the longest, or encode it with an adder."
        )
    return replace(formula, xors=xors, at_least=bounds)
