"""Writes "no solution is smaller" as clauses, for each component where that comes soon."""

from array import array
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from cofactor.common.formula import Formula
from cofactor.kernel import cover

from .encoding import encode


class Component(NamedTuple):
    """A part of a formula in numbers of its own, from 1, with the shown variables first."""

    external: list[int]
    """The formula's literal for each variable. Few of the shown ones are to be true."""
    shown: int
    literals: bytes
    """Its clauses, as a formula holds them."""


def write_minimality(
    formula: Formula, check: Callable[[], None]
) -> tuple[Formula, list[Component]]:
    """A formula of the minimal or maximal solutions, but for the components left whole."""
    plain = encode(replace(formula, projection=None), check=check)
    sign = 1 if formula.extremal == "minimal" else -1
    shown = [sign * v for v in formula.shown]
    last, written, left = cover.write_minimality(plain.variables, plain.literals, shown, check)
    result = replace(
        plain,
        variables=formula.variables,
        projection=formula.projection,
        literals=plain.literals + array("i", written),
        gates=last - formula.variables,
        extremal=None,
    )
    return result, [Component(*one) for one in left]
