"""Questions that a graph answers with no new search, for the API and the commands alike."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from cofactor.common import defaults
from cofactor.common.errors import InputError
from cofactor.common.formula import Formula
from cofactor.common.graph import budget
from cofactor.common.graph.segments import Draw, Segments
from cofactor.formats.input.literals import Spec, parse_literals
from cofactor.formats.input.seeds import Seed, seed_number
from cofactor.formats.output.formats import columns_of
from cofactor.kernel.graph import Dag, Rows

if TYPE_CHECKING:
    from fractions import Fraction


def shown_literals(formula: Formula, spec: Spec) -> list[int]:
    literals = parse_literals(formula, spec)
    if formula.projection is not None and (
        hidden := set(map(abs, literals)).difference(formula.projection)
    ):
        raise InputError(
            f"variable {min(hidden)} is not in the projection, so the solutions do not show it: "
            "assume it in a new search"
        )
    return literals


def samples(
    formula: Formula, segments: Segments, size: int, seed: Seed, draw: Draw = Dag.samples
) -> Iterator[Rows]:
    number = seed_number(seed)
    words = [abs(number) >> shift & 0xFFFFFFFF for shift in range(0, number.bit_length(), 32)]
    return segments.samples(
        [number < 0, *words], size, columns_of(formula), len(formula.shown), draw
    )


def marginals(formula: Formula, segments: Segments) -> dict[int, int]:
    return dict(zip(formula.shown, segments.marginals(), strict=True))


def check_room_for_marginals(
    formula: Formula, segments: Segments, digits: int | None, memory: int | None
) -> None:
    """Unlike a graph, they cannot go to disk."""
    bits, advice = segments.count.bit_length(), "raise --memory"
    if formula.weights is not None and segments.count:
        exact = bits + sum(_bits_of_odds(*pair) for pair in formula.weights.values())
        # Two weights, and the two fractions between which their share lies.
        bits = 6 * (digits * 10 // 3 if digits else exact)
        advice += ", ask for fewer --digits"
    size = len(formula.shown) * bits // 30 * 4  # Python keeps 30 bits in four bytes.
    room = max(memory or budget.usual_memory(1), defaults.LEAST_ANSWER_BYTES)
    if size > room:
        raise InputError(
            f"the marginals of {len(formula.shown):,} variables need about {(size >> 20) + 1:,} "
            f"MiB, and have {room >> 20:,}: {advice}, or project on fewer variables"
        )


def _bits_of_odds(true: Fraction, false: Fraction) -> int:
    """About those of the larger of two integers in this ratio."""
    if true == false:
        return 0
    a, b, c, d = (n.bit_length() for n in (*true.as_integer_ratio(), *false.as_integer_ratio()))
    return max(a, c) if true.denominator == false.denominator else max(a + d, c + b)
