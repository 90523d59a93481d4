"""Weights as the kernel takes them: integers, and one factor that they all leave out."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from functools import cached_property, lru_cache
from math import gcd, log10
from typing import TYPE_CHECKING, Self

from cofactor.common import defaults
from cofactor.common.deadline import NEVER, Deadline
from cofactor.common.errors import InputError
from cofactor.common.formula import CONSTANT, Formula
from cofactor.common.tasks import EXACT

from .bounds import enclosure
from .interval import Interval

if TYPE_CHECKING:
    from cofactor.kernel.graph import Bounds, Weights


class Weighting:
    def __init__(self, formula: Formula) -> None:
        weights = formula.weights or {}
        if formula.projection is not None and (
            hidden := weights.keys() - {CONSTANT, *formula.projection}
        ):
            raise InputError(
                f"variable {min(hidden)} has weights, but the projection hides it: "
                "show it too, or use --ignore-weights"
            )
        self._ratios: list[tuple[int, int, int, int, int]] = []
        """A variable, and its weights a/b and c/d with no factor that the two share."""
        self._rows: list[tuple[int, int, int]] = []
        """A variable, ad and cb. Long numbers take time to multiply, so `at` does that."""
        self._taken: Counter[int] = Counter()
        self._denominators: Counter[int] = Counter()
        self._bits = 0
        """About what the exact weights take together."""
        self.negative: str | None = None
        """What is below 0, in words."""
        for variable, (true, false) in weights.items():
            (a, b), (c, d) = true.as_integer_ratio(), false.as_integer_ratio()
            if not self.negative and min(a, c) < 0:
                literal = variable if a < 0 else -variable
                self.negative = f"the weight of literal {literal}" if literal else "the multiplier"
            is_even = (a, b) == (c, d)
            above, below = (a, b) if is_even else (gcd(a, c), gcd(b, d))
            self._taken[above] += 1
            self._denominators[b] += 1
            self._bits += max(a.bit_length(), c.bit_length(), b.bit_length())
            if not is_even:
                a, b, c, d = a // above, b // below, c // above, d // below
                self._denominators[d] += 1
                self._bits += d.bit_length() - 1
                self._ratios.append((variable, a, b, c, d))

    def as_odds(self) -> Self:
        if self.negative:
            raise InputError(
                f"{self.negative} is below 0, and only a count takes a negative weight: "
                "correct it, or use --ignore-weights"
            )
        return self

    def check(self, precision: int) -> None:
        if precision == EXACT and (digits := self._bits * log10(2)) > defaults.MOST_EXACT_DIGITS:
            raise InputError(
                f"this needs exact numbers of some {digits:,.0f} digits, over the limit of "
                f"{defaults.MOST_EXACT_DIGITS:,}: ask for a rounded count, or scale the weights"
            )

    def at(self, precision: int, deadline: Deadline = NEVER) -> Weights:
        self.check(precision)
        product = lru_cache(64)(int.__mul__)
        for variable, a, b, c, d in self._ratios[len(self._rows) :]:
            deadline.check()
            self._rows.append((variable, product(a, d), product(c, b)))
        return self._rows, precision

    def interval(self, bounds: Bounds, multiplier: int = 1, digits: int | None = None) -> Interval:
        """The true weight, from what the kernel found for the integers.

        For so many `digits` the factor is rounded too, unless just that leaves one of them open.
        """
        middle, radius, exponent = bounds
        low, high = middle - radius, middle + radius
        if exponent < 0:  # It is an integer, which may well settle it.
            low, high, exponent = -(-low >> -exponent), high >> -exponent, 0
        if digits is not None:
            powers = self._taken + Counter({multiplier: 1}) + Counter({2: exponent})
            known = 0 if low == high else middle.bit_length() // 3  # The kernel's digits.
            *factors, scale = enclosure(powers, self._denominators, max(digits, known))
            ends = [(end * factor, 1) for end in (low, high) for factor in factors]
            rounded = Interval(min(ends), max(ends), scale)
            if low != high or rounded.settles(digits):
                return rounded
        numerator, denominator = self._factor
        low, high = sorted(end * numerator * multiplier << exponent for end in (low, high))
        return Interval((low, denominator), (high, denominator))

    def of_solution(self, literals: Sequence[int]) -> Interval:
        true, (rows, _) = set(literals), self.at(EXACT)
        factors = [yes if variable in true else no for variable, yes, no in rows]
        return self.interval((_product(factors), 0, 0))

    @property
    def has_zero(self) -> bool:
        """Whether some literal weighs 0."""
        return self.is_zero or any(not (a and c) for _, a, _, c, _ in self._ratios)

    @property
    def is_zero(self) -> bool:
        """Whether some variable weighs 0 both ways, and so every solution does."""
        return 0 in self._taken

    @cached_property
    def _factor(self) -> tuple[int, int]:
        self.check(EXACT)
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
