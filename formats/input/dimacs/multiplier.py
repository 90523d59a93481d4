"""Reads `c MUST MULTIPLY BY N`, which Arjun leaves for the variables that it has removed."""

import math
import re
import warnings

from cofactor.common.errors import InputError, InputWarning
from cofactor.common.numbers import from_decimal
from cofactor.formats.input.limits import MAX_MULTIPLIER_DIGITS

_FORM = rb"BY\s+([0-9]+)(?:\s*(?:\*\*|\^)\s*([0-9]+)|/1|\.0*)?(?:\s+0)?"


def multiplier_of(lines: dict[int, bytes], name: str) -> int:
    """`lines` has what follows `c MUST MULTIPLY`, by the number of the line."""
    multiplier = None
    for line, text in lines.items():
        place = f"{name}:{line}"
        if not (match := re.fullmatch(_FORM, text.replace(b"\xc2\xa0", b" ").strip())):
            warnings.warn(
                f"{place}: counts are not multiplied: 'c MUST MULTIPLY BY' needs a whole number, "
                "such as 32 or 2**5.",
                InputWarning,
                stacklevel=2,
            )
            continue
        number = _power(match[1].decode(), (match[2] or b"1").decode(), place)
        if multiplier not in (None, number):
            raise InputError(f"{place}: an earlier line has another multiplier. Keep one of them.")
        multiplier = number
    return 1 if multiplier is None else multiplier


def _power(base: str, exponent: str, place: str) -> int:
    if len(base) <= MAX_MULTIPLIER_DIGITS and len(exponent) < 10:
        number = from_decimal(base)
        if math.log10(number or 1) * int(exponent) <= MAX_MULTIPLIER_DIGITS:
            return int(number ** int(exponent))
    raise InputError(
        f"{place}: the multiplier is over the limit of {MAX_MULTIPLIER_DIGITS:,} digits. "
        "Remove the line, and multiply the count yourself."
    )
