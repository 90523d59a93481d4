"""Adds XORs, cardinality constraints and weighted sums to a formula, within the limits."""

from collections.abc import Iterable
from dataclasses import replace
from operator import neg

from cofactor.common.errors import InputError
from cofactor.common.formula import Formula, Literals, Terms

from .limits import MAX_CONSTRAINED, TOO_MANY_CONSTRAINED


def constrained(
    formula: Formula,
    xors: Iterable[Literals],
    at_least: Iterable[tuple[Literals, int]] = (),
    at_most: Iterable[tuple[Literals, int]] = (),
    sums: Iterable[tuple[Terms, int]] = (),
) -> Formula:
    """An upper bound becomes a lower one on the negated literals. Weights may have any sign."""
    flipped = ((tuple(map(neg, literals)), len(literals) - bound) for literals, bound in at_most)
    bounds = tuple(
        (literals, max(0, min(bound, len(literals) + 1)))  # A bound may be of any size.
        for literals, bound in (*formula.at_least, *at_least, *flipped)
    )
    xors, sums = (*formula.xors, *xors), (*formula.sums, *(_positive(*one) for one in sums))
    lengths = [*map(len, xors), *(len(members) for members, _ in (*bounds, *sums))]
    if sum(lengths) + len(lengths) > MAX_CONSTRAINED:
        raise InputError(TOO_MANY_CONSTRAINED)
    return replace(formula, xors=xors, at_least=bounds, sums=sums)


def _positive(terms: Terms, least: int) -> tuple[Terms, int]:
    kept = tuple((abs(weight), x if weight > 0 else -x) for weight, x in terms if weight)
    return kept, max(0, least - sum(min(0, weight) for weight, _ in terms))
