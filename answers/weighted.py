"""Questions that a graph answers under weights or costs, each in one pass over its segments."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from functools import reduce
from heapq import merge
from itertools import islice
from math import lcm
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from cofactor.common.deadline import Deadline
from cofactor.common.errors import InputError
from cofactor.common.formula import Formula
from cofactor.common.graph.segments import Segments
from cofactor.common.tasks import EXACT, FAST
from cofactor.common.text import printable
from cofactor.common.weights.bounds import add, share
from cofactor.common.weights.interval import Interval, precisions
from cofactor.common.weights.weighting import Weighting
from cofactor.formats.input.literals import close_names
from cofactor.formats.input.seeds import Seed
from cofactor.formats.input.weights.listed import Listed, from_mapping
from cofactor.formats.input.weights.table import read_table
from cofactor.kernel.graph import Dag, Rows

from . import questions

if TYPE_CHECKING:
    from cofactor.kernel.graph import Bounds, Weights


class Ranked(NamedTuple):
    solution: list[int]
    value: Interval
    """Its weight or its cost, exactly."""


def listed(given: object, formula: Formula, noun: str, deadline: Deadline) -> Listed:
    """The weights or costs in a table's file, or in a mapping."""
    if isinstance(given, Path):
        return read_table(given, formula, noun, deadline)
    return from_mapping(formula, given, noun)


def costs_of(given: object, formula: Formula, deadline: Deadline) -> Mapping[int, Fraction]:
    """A word is the name of an attribute, unless a file has it."""
    attributes = formula.attributes or {}
    if isinstance(given, str) or (isinstance(given, Path) and attributes and not given.exists()):
        if (name := str(given)) not in attributes:
            cause = f"'{printable(name)}' is neither a table nor an attribute with only numbers"
            raise InputError(cause + close_names(name, attributes))
        given = attributes[name]
    return listed(given, formula, "cost", deadline).values


def weight(formula: Formula, segments: Segments, digits: int | None, times: int = 1) -> Interval:
    """Narrow enough for so many digits. None asks for the exact value."""
    weighting = Weighting(formula)
    for precision in precisions(digits):
        weights = weighting.at(precision)
        total = reduce(add, (dag.weight(weights) for dag in segments))
        found = weighting.interval(total, times, digits)
        if found.settles(digits):
            break
    return found


def probabilities(formula: Formula, segments: Segments, digits: int | None) -> dict[int, Interval]:
    weighting = _as_odds(formula, segments)
    for precision in precisions(digits):
        weights = weighting.at(precision)
        totals = reduce(_add_each, (dag.literal_weights(weights) for dag in segments))
        shares = [share(yes, no, digits) for yes, no in totals]
        if all(found.settles(digits) for found in shares):
            break
    return dict(zip(formula.shown, shares, strict=True))


def samples(formula: Formula, segments: Segments, size: int, seed: Seed) -> Iterator[Rows]:
    weighting = _as_odds(formula, segments)

    def draw(dag: Dag, seed: list[int]) -> Rows:
        return dag.weighted_samples(seed, weighting.at(FAST))

    odds = [dag.weight(weighting.at(EXACT))[0] for dag in segments] if len(segments) > 1 else None
    by_weight = Segments(len(segments), segments.__getitem__, odds)
    return questions.samples(formula, by_weight, size, seed, draw)


def heaviest(formula: Formula, segments: Segments, size: int) -> Iterator[Ranked]:
    weighting = Weighting(formula).as_odds()

    def rank(solution: list[int]) -> tuple[int, Ranked]:
        value = weighting.of_solution(solution)
        return -value.low[0], Ranked(solution, value)

    weights = weighting.at(EXACT)
    return _first(size, (map(rank, _best(dag, weights, False, size)) for dag in segments), segments)


def cheapest(segments: Segments, costs: Mapping[int, Fraction], size: int) -> Iterator[Ranked]:
    unit = lcm(*(cost.denominator for cost in costs.values()))
    whole = {x: cost.numerator * (unit // cost.denominator) for x, cost in costs.items() if cost}
    # The kernel adds up savings, which are never negative.
    extras = {abs(x): whole.get(abs(x), 0) - whole.get(-abs(x), 0) for x in whole}
    savings = [(v, max(0, -extra), max(0, extra)) for v, extra in extras.items()], EXACT

    def rank(solution: list[int]) -> tuple[int, Ranked]:
        cost = sum(whole.get(literal, 0) for literal in solution)
        return cost, Ranked(solution, Interval((cost, unit), (cost, unit)))

    return _first(size, (map(rank, _best(dag, savings, True, size)) for dag in segments), segments)


def _best(dag: Dag, weights: Weights, adds: bool, size: int) -> Iterator[list[int]]:
    rows = dag.best(weights, adds)
    while size and (found := rows.lists(1)):
        size -= 1
        yield found[0]


def _first(
    size: int, runs: Iterable[Iterator[tuple[int, Ranked]]], segments: Segments
) -> Iterator[Ranked]:
    """Of runs in rising order. Only a single segment's can be given as it is found."""
    kept: Iterable[tuple[int, Ranked]] = []
    for run in runs:
        if len(segments) == 1:
            kept = run
        else:
            kept = list(islice(merge(kept, run, key=lambda item: item[0]), size))
    return (ranked for _, ranked in kept)


def _as_odds(formula: Formula, segments: Segments) -> Weighting:
    weighting = Weighting(formula).as_odds()
    weights = (dag.weight(weighting.at(FAST))[0] for dag in segments)
    if weighting.is_zero or not (any(weights) if weighting.has_zero else segments.count):
        raise InputError(
            "no solution weighs more than 0, so there are no probabilities: "
            "check the weights and the assumptions"
        )
    return weighting


def _add_each(
    first: list[tuple[Bounds, Bounds]], second: list[tuple[Bounds, Bounds]]
) -> list[tuple[Bounds, Bounds]]:
    return [(add(a[0], b[0]), add(a[1], b[1])) for a, b in zip(first, second, strict=True)]
