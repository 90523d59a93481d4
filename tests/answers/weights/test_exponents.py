"""Weights whose exact products have millions of digits."""

import random
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal, localcontext
from fractions import Fraction
from math import prod

import pytest

import cofactor
from cofactor.common.weights.bounds import add, enclosure
from support.processes import cofactor as command


def chain(size):
    """No two neighbours are true. Each variable weighs 3e10000 if true, and 7e-10000 if false."""
    lines = [f"p cnf {size} {size - 1}", *(f"-{v} -{v + 1} 0" for v in range(1, size))]
    lines += [f"c p weight {v} 3e10000\nc p weight -{v} 7e-10000" for v in range(1, size + 1)]
    return "\n".join(lines)


def ends(size):
    """The weights of a chain's solutions whose last variable is true, and false."""
    yes, no = Decimal(0), Decimal(1)
    for _ in range(size):
        yes, no = no * Decimal("3e10000"), (yes + no) * Decimal("7e-10000")
    return yes, no


def context(digits):
    return Context(digits, Emin=MIN_EMIN, Emax=MAX_EMAX)


@pytest.mark.parametrize("digits", [20, 40])
def test_a_count(digits):
    with localcontext(context(99)):
        expected = context(digits).plus(sum(ends(2000)))
    printed = command("count", "-", "--workers", 1, "--digits", digits, input=chain(2000)).stdout
    assert Decimal(printed) == expected


def test_probabilities():
    with localcontext(context(99)):
        yes, no = ends(601)
        # The last but one is true only where the last is false.
        second = ends(600)[0] * Decimal("7e-10000")
        expected = [context(20).divide(part, yes + no) for part in (second, yes)]
    lines = command("marginals", "-", "--format", "csv", input=chain(601)).stdout.splitlines()
    rows = [line.split(",") for line in lines[-2:]]
    assert [(Decimal(row[2]), row[3]) for row in rows] == [(share, "") for share in expected]


def test_exact_numbers_are_refused_with_their_size():
    with pytest.raises(cofactor.InputError, match=r"some 12,00\d,\d+ digits"):
        cofactor.weighted_count(chain(600))
    for question in (["best"], ["marginals", "--exact"]):
        assert "exact numbers of some" in command(*question, "-", input=chain(600), code=2).stderr


def test_rounding_outward_keeps_the_exact_value_within():
    for seed in range(200):
        rng = random.Random(seed)
        above, below = (
            {rng.randint(least, 10 ** rng.randint(1, 400)): rng.randint(0, 9) for _ in range(3)}
            for least in (-9, 1)
        )
        exact = Fraction(*(prod(map(pow, side, side.values())) for side in (above, below)))
        low, high, scale = enclosure(above, below, 5)
        assert low <= exact / Fraction(10) ** scale <= high, f"seed {seed}"
        assert (high - low) * 10**45 <= abs(high), f"seed {seed}"

        terms = [
            (rng.randint(-(2**99), 2**99), rng.randint(0, 9), rng.randint(0, 900)) for _ in "ab"
        ]
        middle, radius, unit = add(*terms)
        for side in (1, -1):
            end = sum(m + side * r << e for m, r, e in terms)
            assert abs(end - (middle << unit)) <= radius << unit, f"seed {seed}"
