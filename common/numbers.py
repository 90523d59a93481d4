"""Counts as text. `str` refuses an integer of over 4,300 digits, and takes quadratic time."""

import math
from functools import cache

PLAIN_BITS = 2000
"""Up to here `str` works under the lowest digit limit that an interpreter can have."""


def decimal(n: int) -> str:
    """The digits of an integer of any size."""
    if n.bit_length() <= PLAIN_BITS:
        return str(n)

    # Halve in binary, which is free, and join in decimal, where products are nearly linear.
    from decimal import MAX_EMAX, MAX_PREC, Context, Decimal

    exact = Context(prec=MAX_PREC, Emax=MAX_EMAX)

    @cache
    def power_of_two(bits: int) -> Decimal:
        if bits <= PLAIN_BITS:
            return Decimal(1 << bits)
        return exact.multiply(power_of_two(bits // 2), power_of_two(bits - bits // 2))

    def convert(value: int, bits: int) -> Decimal:
        if bits <= PLAIN_BITS or value == 0:
            return Decimal(value)
        half = bits // 2
        high, low = value >> half, value & ((1 << half) - 1)
        return exact.fma(convert(high, bits - half), power_of_two(half), convert(low, half))

    return str(convert(n, n.bit_length()))


def from_decimal(digits: str) -> int:
    """The integer with these digits, however many they are."""
    if len(digits) <= PLAIN_BITS // 4:
        return int(digits)
    half = len(digits) // 2
    scale: int = 10**half
    return from_decimal(digits[:-half]) * scale + from_decimal(digits[-half:])


def brief(n: int) -> str:
    """A count for people to read: in full up to a trillion, and else cut to three digits."""
    if n < 10**12:
        return f"{n:,}"
    dropped = int(math.log10(n)) - 4
    leading = str(n // 10**dropped)
    return f"{leading[0]}.{leading[1:3]}e{dropped + len(leading) - 1}"


def plural(n: int, noun: str) -> str:
    return f"{brief(n)} {noun}{'s' * (n != 1)}"
