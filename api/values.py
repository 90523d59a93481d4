"""Weighted answers as Python numbers: exact, or rounded to so many digits."""

from __future__ import annotations

from typing import TYPE_CHECKING

from cofactor.common import defaults
from cofactor.common.errors import InputError

if TYPE_CHECKING:
    from decimal import Decimal
    from fractions import Fraction

    from cofactor.common.weights.interval import Interval


def checked_digits(digits: int | None) -> int | None:
    if digits is not None and not (isinstance(digits, int) and 1 <= digits <= defaults.MOST_DIGITS):
        raise InputError(
            f"digits goes from 1 to {defaults.MOST_DIGITS:,}, not {digits!r}: "
            "for all, ask for the exact value"
        )
    return digits


def value_of(interval: Interval, digits: int | None) -> Fraction | Decimal:
    from decimal import Decimal

    return interval.fraction() if digits is None else Decimal(interval.text(digits))
