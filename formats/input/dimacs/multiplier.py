"""Reads `c MUST MULTIPLY BY N`, which Arjun leaves for the variables that it has removed."""

import math
import re
import warnings
from fractions import Fraction

from cofactor.common.errors import InputError, InputWarning
from cofactor.common.numbers import from_decimal
from cofactor.formats.input.limits import MAX_FRACTION_LENGTH, MAX_MULTIPLIER_DIGITS
from cofactor.formats.input.weights.number import is_real, parse_number

_POWER = r"([0-9]+)(?:(?:\*\*|\^)([0-9]+)|/1|\.0*)?"


def multiplier_of(lines: dict[int, bytes], name: str) -> Fraction:
    """`lines` has what follows `c MUST MULTIPLY`, by the number of the line."""
    multiplier = None
    for line, text in lines.items():
        place = f"{name}:{line}"
        try:
            number = _number(" ".join(text.decode(errors="replace").strip("\0").split()))
        except InputError as error:
            raise InputError(f"{place}: {error}.") from None
        if number is None:
            warnings.warn(
                f"{place}: counts are not multiplied: 'c MUST MULTIPLY BY' needs a real number, "
                "such as 32, 2**5, 0.5 or 1/2.",
                InputWarning,
                stacklevel=2,
            )
        elif multiplier in (None, number):
            multiplier = number
        else:
            raise InputError(f"{place}: an earlier line has another multiplier. Keep one of them.")
    return Fraction(1) if multiplier is None else multiplier


def _number(text: str) -> Fraction | None:
    if not (match := re.fullmatch(r"BY (\S+)(?: 0| 0 .*)?", re.sub(r" ?(\*\*|\^) ?", r"\1", text))):
        return None
    if power := re.fullmatch(_POWER, match[1]):
        return Fraction(_power(power[1], power[2] or "1"))
    return parse_number(match[1], "multiplier", MAX_FRACTION_LENGTH) if is_real(match[1]) else None


def _power(base: str, exponent: str) -> int:
    if len(base) <= MAX_MULTIPLIER_DIGITS and len(exponent) < 10:
        number = from_decimal(base)
        if math.log10(number or 1) * int(exponent) <= MAX_MULTIPLIER_DIGITS:
            return int(number ** int(exponent))
    raise InputError(
        f"the multiplier is over the limit of {MAX_MULTIPLIER_DIGITS:,} digits. "
        "Remove the line, and multiply the count yourself"
    )
