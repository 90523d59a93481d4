"""One weight or cost, read exactly: 0.1 is one tenth."""

import re
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from numbers import Rational

from cofactor.common.errors import InputError
from cofactor.common.numbers import from_decimal
from cofactor.common.text import printable
from cofactor.formats.input.limits import MAX_WEIGHT_EXPONENT, MAX_WEIGHT_LENGTH

Number = str | int | float | Fraction | Decimal

_DECIMAL = re.compile(r"([-+]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([-+]?)(\d+))?", re.ASCII)
_FRACTION = re.compile(r"([-+]?)(\d+)/(\d+)", re.ASCII)


def parse_number(text: str, noun: str = "weight", longest: int = MAX_WEIGHT_LENGTH) -> Fraction:
    if len(text) > longest:
        raise InputError(f"the {noun} is over the limit of {longest:,} characters: round it")
    if match := _DECIMAL.fullmatch(text):
        sign, whole, part, exponent_sign, exponent = match.groups("")
        if (power := from_decimal(exponent or "0")) > MAX_WEIGHT_EXPONENT:
            raise InputError(
                f"the {noun}'s exponent is over the limit of {MAX_WEIGHT_EXPONENT:,}: "
                f"scale the {noun}s"
            )
        power = (-power if exponent_sign == "-" else power) - len(part)
        numerator = from_decimal(whole + part) * _power_of_ten(max(power, 0))
        denominator = _power_of_ten(max(-power, 0))
    elif match := _FRACTION.fullmatch(text):
        sign, numerator, denominator = match[1], from_decimal(match[2]), from_decimal(match[3])
        if not denominator:
            raise InputError(f"the {noun} {text} divides by zero: correct it")
    elif is_complex(text):
        raise InputError(f"complex {noun}s are not read: only real ones are")
    else:
        raise InputError(
            f"expected a {noun} such as 0.4, 1.23e+4 or 3/10, but found '{printable(text[:40])}'"
        )
    return Fraction(-numerator if sign == "-" else numerator, denominator)


def to_fraction(value: object, noun: str) -> Fraction:
    """A float means what it prints as."""
    if isinstance(value, Rational) and not isinstance(value, bool):
        return Fraction(int(value.numerator), int(value.denominator))
    return parse_number(str(value).strip(), noun)


def is_real(text: str) -> bool:
    return bool(_DECIMAL.fullmatch(text) or _FRACTION.fullmatch(text))


def is_complex(text: str) -> bool:
    return bool(re.fullmatch(r"\(?[-+\d.eE/ ]*\d ?\*?[ij]\)?", text))


@lru_cache(64)
def _power_of_ten(exponent: int) -> int:
    return int(10**exponent)
