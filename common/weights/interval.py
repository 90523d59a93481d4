"""A number that is known to lie between two fractions, and the digits of it that are certain."""

import math
from fractions import Fraction
from typing import NamedTuple, Self

from cofactor.common import defaults
from cofactor.common.numbers import decimal
from cofactor.common.tasks import EXACT, FAST

Ratio = tuple[int, int]
"""A numerator, and a denominator above 0. Reducing them would take quadratic time."""


class Interval(NamedTuple):
    low: Ratio
    high: Ratio
    scale: int = 0
    """Both are times 10 to this power, which may have far more digits than memory holds."""

    @classmethod
    def of(cls, value: Fraction) -> Self:
        return cls(value.as_integer_ratio(), value.as_integer_ratio())

    def is_exactly(self, number: int) -> bool:
        return self.low == self.high and not self.scale and self.low[0] == number * self.low[1]

    def settles(self, digits: int | None) -> bool:
        """Whether all its numbers round alike. None asks for the exact one."""
        if self.low == self.high:
            return True
        return digits is not None and _rounded(self.low, digits) == _rounded(self.high, digits)

    def fraction(self) -> Fraction:
        assert self.settles(None)
        return Fraction(*self.low) * Fraction(10) ** self.scale

    def text(self, digits: int | None) -> str:
        """Of an interval that `settles` them."""
        if digits is not None:
            return _spelled(*self._low(digits), digits)
        numerator, denominator = self.fraction().as_integer_ratio()
        above = "-" * (numerator < 0) + decimal(abs(numerator))
        return above if denominator == 1 else f"{above}/{decimal(denominator)}"

    def lower_bound(self, digits: int) -> str:
        return _spelled(*self._low(digits, down=True), digits) if self.low[0] > 0 else "0"

    def log10(self) -> float:
        """Of the magnitude."""
        coefficient, exponent = self._low(17)
        if not coefficient:
            return -math.inf
        if abs(exponent) < 280:
            return math.log10(abs(coefficient) * Fraction(10) ** exponent)
        return math.log10(abs(coefficient)) + exponent

    def _low(self, digits: int, down: bool = False) -> tuple[int, int]:
        coefficient, exponent = _rounded(self.low, digits, down)
        return coefficient, exponent + self.scale


def precisions(digits: int | None) -> list[int]:
    """The kernel's precisions to try in turn. Only a tie, or weights that cancel, need a second."""
    if digits is None:
        return [EXACT]
    limbs = digits // 19 + 4
    first = FAST if digits <= defaults.FAST_DIGITS else limbs
    return [first, max(4 * limbs, defaults.SECOND_LIMBS), EXACT]


def _rounded(ratio: Ratio, digits: int, down: bool = False) -> tuple[int, int]:
    """Half to even, as a coefficient of exactly so many digits and a power of ten."""
    numerator, denominator = abs(ratio[0]), ratio[1]
    if not numerator:
        return 0, 0
    bits = numerator.bit_length() - denominator.bit_length()
    exponent = math.floor(bits * math.log10(2)) - digits - 1  # It leaves a few digits too many.
    if exponent < 0:
        numerator *= 10**-exponent
    else:
        denominator *= 10**exponent
    coefficient, rest = divmod(numerator, denominator)
    while coefficient >= 10**digits:
        coefficient, digit = divmod(coefficient, 10)
        rest, denominator, exponent = rest + digit * denominator, 10 * denominator, exponent + 1
    coefficient += not down and 2 * rest + coefficient % 2 > denominator
    if coefficient == 10**digits:
        coefficient, exponent = coefficient // 10, exponent + 1
    return -coefficient if ratio[0] < 0 else coefficient, exponent


def _spelled(coefficient: int, exponent: int, most_digits: int) -> str:
    if not coefficient:
        return "0"
    sign, digits = "-" * (coefficient < 0), decimal(abs(coefficient))
    point = len(digits) + exponent
    digits = digits.rstrip("0")
    if not -6 < point <= max(21, most_digits):
        return f"{sign}{digits[0]}.{digits[1:]}".rstrip(".") + f"e{point - 1:+}"
    if point <= 0:
        return f"{sign}0.{'0' * -point}{digits}"
    return f"{sign}{digits[:point].ljust(point, '0')}.{digits[point:]}".rstrip(".")
