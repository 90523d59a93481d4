"""Weights on the variables that a file's own projection hides."""

import warnings
from collections.abc import Iterable
from dataclasses import replace

from cofactor.common.errors import InputWarning
from cofactor.common.formula import CONSTANT, Formula
from cofactor.common.numbers import plural


def without_hidden_weights(formula: Formula, own_projection: Iterable[int] | None) -> Formula:
    """Ganak drops them, and files count on that. A caller's projection may show them again."""
    if not formula.weights or own_projection is None or formula.projection is None:
        return formula
    if not (hidden := formula.weights.keys() - {CONSTANT, *own_projection, *formula.projection}):
        return formula
    others = f" and {plural(len(hidden) - 1, 'other')}" * (len(hidden) > 1)
    message = f"the weights of variable {min(hidden)}{others} are dropped"
    warnings.warn(f"{message}: the file's projection hides them.", InputWarning, stacklevel=2)
    return replace(formula, weights={v: w for v, w in formula.weights.items() if v not in hidden})
