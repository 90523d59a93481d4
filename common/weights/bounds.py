"""Arithmetic that rounds outward, so that its time follows the digits and not the exponents."""

from __future__ import annotations

from collections.abc import Mapping
from decimal import MAX_EMAX, MIN_EMIN, ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from fractions import Fraction
from functools import lru_cache
from typing import TYPE_CHECKING

from cofactor.common.numbers import from_decimal

from .interval import Interval

if TYPE_CHECKING:
    from cofactor.kernel.graph import Bounds

GUARD_DIGITS = 50
"""Beyond those asked for. A power loses as many digits as its exponent has."""
GUARD_BITS = 256


def add(a: Bounds, b: Bounds) -> Bounds:
    """Of a term that is far below the other's last bit, only a wider radius remains."""
    terms = [term for term in (a, b) if term[0] or term[1]]  # The exponent of a zero says nothing.
    if len(terms) < 2:
        return terms[0] if terms else a
    length = max(part.bit_length() for part in (*a[:2], *b[:2]))
    unit = max(min(a[2], b[2]), max(a[2], b[2]) - length - GUARD_BITS)
    a, b = _rescaled(a, unit), _rescaled(b, unit)
    return a[0] + b[0], a[1] + b[1], unit


def share(part: Bounds, rest: Bounds, digits: int | None) -> Interval:
    """part / (part + rest), where neither is negative. With no `digits`, both are exact."""
    if not part[0] or not rest[0]:  # Rounding makes no zeros.
        return Interval.of(Fraction(bool(part[0])))
    (yes, yes_error, exponent), (whole, error, unit) = part, add(part, rest)
    low, high, scale = _power_of_half(unit - exponent, digits) if digits else (1, 1, 0)
    return Interval(
        ((yes - yes_error) * low, whole + error), ((yes + yes_error) * high, whole - error), scale
    )


def enclosure(
    above: Mapping[int, int], below: Mapping[int, int], digits: int
) -> tuple[int, int, int]:
    """Two integers and a power of ten, between which lies a quotient of two products of powers.

    The products are given as exponents by base. A base `below` is positive.
    """
    down, up = (
        Context(digits + GUARD_DIGITS, rounding, MIN_EMIN, MAX_EMAX)
        for rounding in (ROUND_FLOOR, ROUND_CEILING)
    )
    low = down.divide(_product(above, down), _product(below, up))
    high = up.divide(_product(above, up), _product(below, down))
    if not high:
        return 0, 0, 0
    scale = min(int(end.as_tuple().exponent) for end in (low, high))
    sign = (-1) ** sum(power for base, power in above.items() if base < 0)
    ends = (sign * from_decimal(f"{up.scaleb(end, -scale):f}") for end in (low, high))
    first, second = sorted(ends)
    return first, second, scale


@lru_cache(1024)
def _power_of_half(power: int, digits: int) -> tuple[int, int, int]:
    return enclosure({2: max(0, -power)}, {2: max(0, power)}, digits)


def _product(powers: Mapping[int, int], context: Context) -> Decimal:
    """Of the magnitudes. `Context.power` does not promise to round in the context's direction."""
    product = Decimal(1)
    for base, power in powers.items():
        cut = max(0, base.bit_length() - 4 * context.prec)  # Converting takes quadratic time.
        top = (abs(base) >> cut) + (cut > 0 and context.rounding == ROUND_CEILING)
        factor = context.multiply(top, _power(Decimal(2), cut, context))
        product = context.multiply(product, _power(factor, power, context))
    return product


def _power(base: Decimal, exponent: int, context: Context) -> Decimal:
    power = Decimal(1)
    for bit in f"{exponent:b}":
        power = context.multiply(context.multiply(power, power), base if bit == "1" else 1)
    return power


def _rescaled(bounds: Bounds, unit: int) -> Bounds:
    middle, radius, exponent = bounds
    if exponent >= unit:
        return middle << exponent - unit, radius << exponent - unit, unit
    # Each of the two loses less than 1.
    return middle >> unit - exponent, (radius >> unit - exponent) + 2, unit
