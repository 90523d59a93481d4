"""Writes a formula as plain DIMACS CNF, for other tools."""

from collections.abc import Iterator
from fractions import Fraction

from cofactor.common.constraints import encode
from cofactor.common.deadline import Deadline
from cofactor.common.formula import Formula
from cofactor.common.numbers import decimal
from cofactor.common.text import printable

LITERALS_IN_A_PIECE = 1 << 16


def pieces(formula: Formula, deadline: Deadline) -> Iterator[str]:
    """Helpers come after the formula's variables, and are left out of the `c p show` line."""
    plain = encode(formula, check=deadline.check)
    yield f"p cnf {plain.variables} {plain.literals.count(0)}\n"
    yield f"c t {'pmc' if formula.weights is None else 'pwmc'}\n"
    helpers = set(formula.helpers)
    for v, name in sorted(formula.names.items()):
        yield f"c {v}{'$' * (v in helpers)} {printable(name)}\n"
    yield " ".join(["c p show", *map(str, formula.shown), "0\n"])
    for v, (true, false) in sorted((formula.weights or {}).items()):
        yield f"c p weight {v} {_exact(true)} 0\nc p weight {-v} {_exact(false)} 0\n"
    if formula.multiplier != 1:
        yield f"c MUST MULTIPLY BY {_exact(Fraction(formula.multiplier))}\n"
    for start in range(0, len(plain.literals), LITERALS_IN_A_PIECE):
        deadline.check()
        literals = plain.literals[start : start + LITERALS_IN_A_PIECE]
        yield "".join([f"{x} " if x else "0\n" for x in literals])


def _exact(value: Fraction) -> str:
    """As a decimal where there is one, since not every counter reads fractions."""
    places = value.denominator.bit_length()
    if (scaled := abs(value) * 10**places).denominator > 1:
        return f"{'-' * (value < 0)}{decimal(abs(value.numerator))}/{decimal(value.denominator)}"
    digits = decimal(scaled.numerator).zfill(places + 1)
    return f"{'-' * (value < 0)}{digits[:-places]}.{digits[-places:].rstrip('0')}".rstrip(".")
