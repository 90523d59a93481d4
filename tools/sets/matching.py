"""Tells which variables of two formulas are the same."""

from array import array
from typing import NamedTuple

from cofactor.common.formula import CONSTANT, Formula, Sum
from cofactor.formats.input.labels import labels_of


class Matching(NamedTuple):
    frame: Formula
    """With no clauses. It shows the left's shown variables, in their numbers, and the right's."""
    numbers: dict[int, int]
    """Of the right's shown variables."""


def match(left: Formula, right: Formula) -> Matching:
    """By name where both have names, and else by number. The left's weights and values go first."""
    ours, theirs = _keys(left, right), _keys(right, left)
    known = {key: v for v, key in ours.items()}
    numbers = {v: known[key] for v, key in theirs.items() if key in known}
    last = max([left.variables, *(key for key in theirs.values() if isinstance(key, int))])
    for v, key in theirs.items():
        if v not in numbers:
            is_new = isinstance(key, str) or key in ours
            last += is_new
            numbers[v] = last if is_new else v

    def moved(total: Sum) -> Sum:
        signed = numbers | {-v: -number for v, number in numbers.items()}
        return {signed[x]: value for x, value in total.items() if x in signed}

    shown = sorted({*ours, *numbers.values()})
    names = {numbers[v]: name for v, name in right.names.items() if v in numbers}
    names |= {v: name for v, name in left.names.items() if v in ours}
    weighed = numbers if left.weights else numbers | {CONSTANT: CONSTANT}
    weights = {weighed[v]: pair for v, pair in (right.weights or {}).items() if v in weighed}
    weights |= left.weights or {}
    attributes = {name: moved(total) for name, total in (right.attributes or {}).items()}
    for name, total in (left.attributes or {}).items():
        attributes[name] = {**attributes.get(name, {}), **_within(total, left)}
    frame = Formula(
        max(shown, default=0),
        array("i"),
        tuple(shown),
        dict(sorted(names.items())),
        weights=None if left.weights is right.weights is None else weights,
        abstract=tuple(sorted({*ours}.intersection(left.abstract))),
        attributes=attributes or None,
    )
    return Matching(frame, numbers)


def _keys(formula: Formula, other: Formula) -> dict[int, int | str]:
    labels = labels_of(formula) if other.names else {}
    return {v: labels.get(v, v) for v in formula.shown}


def _within(total: Sum, formula: Formula) -> Sum:
    shown = set(formula.shown)
    return {x: value for x, value in total.items() if abs(x) in shown}
