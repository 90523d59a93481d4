"""Weights as the kernel takes them: integers, and one factor that they all leave out."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from math import gcd, lcm
from typing import TYPE_CHECKING, Self

from cofactor.common.errors import InputError
from cofactor.common.formula import Formula

from .interval import Interval

if TYPE_CHECKING:
    from cofactor.kernel.graph import Bounds, Weights


class Weighting:
    def __init__(self, formula: Formula) -> None:
        weights = formula.weights or {}
        if formula.projection is not None and (hidden := weights.keys() - formula.projection):
            raise InputError(
                f"variable {min(hidden)} has weights, but the projection hides it: "
                "show it too, or use --ignore-weights"
            )
        self._rows: list[tuple[int, int, int]] = []
        self._taken: Counter[int] = Counter()
        self._denominators: Counter[int] = Counter()
        self.negative: int | None = None
        """A literal whose weight is below 0."""
        for variable, (true, false) in weights.items():
            denominator = lcm(true.denominator, false.denominator)
            yes, no = (w.numerator * (denominator // w.denominator) for w in (true, false))
            if not self.negative and min(yes, no) < 0:
                self.negative = variable if yes < 0 else -variable
            common = yes if yes == no else gcd(yes, no)
            self._taken[common] += 1
            self._denominators[denominator] += 1
            if yes != no:
                self._rows.append((variable, yes // common, no // common))

    def as_odds(self) -> Self:
        if self.negative:
            raise InputError(
                f"literal {self.negative} has a negative weight, which only a count can take: "
                "correct it, or use --ignore-weights"
            )
        return self

    def at(self, precision: int) -> Weights:
        return self._rows, precision

    def interval(self, bounds: Bounds, multiplier: int = 1) -> Interval:
        """The true weight, from what the kernel found for the integers."""
        middle, radius, exponent = bounds
        low, high = middle - radius, middle + radius
        if exponent >= 0:
            low, high = low << exponent, high << exponent
        else:  # It is an integer, which may well settle it.
            low, high = -(-low >> -exponent), high >> -exponent
        numerator, denominator = self._factor
        low, high = sorted(end * numerator * multiplier for end in (low, high))
        return Interval((low, denominator), (high, denominator))

    def of_solution(self, literals: Sequence[int]) -> Interval:
        true = set(literals)
        factors = [yes if variable in true else no for variable, yes, no in self._rows]
        return self.interval((_product(factors), 0, 0))

    @property
    def is_zero(self) -> bool:
        """Whether some variable weighs 0 both ways, and so every solution does."""
        return 0 in self._taken

    @cached_property
    def _factor(self) -> tuple[int, int]:
        numerator, denominator = (
            _product([base**power for base, power in powers.items()])
            for powers in (self._taken, self._denominators)
        )
        return numerator, denominator


def _product(factors: list[int]) -> int:
    """In pairs: one by one would take quadratic time."""
    while len(factors) > 1:
        factors = list(map(int.__mul__, factors[::2], [*factors[1::2], 1]))
    return factors[0] if factors else 1
