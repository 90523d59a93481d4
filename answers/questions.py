"""Questions that a graph answers with no new search, for the API and the commands alike."""

from collections.abc import Iterator

from cofactor.common.errors import InputError
from cofactor.common.formula import Formula
from cofactor.common.graph.segments import Draw, Segments
from cofactor.formats.input.literals import Spec, parse_literals
from cofactor.formats.input.seeds import Seed, seed_number
from cofactor.formats.output.formats import columns_of
from cofactor.kernel.graph import Dag, Rows

MAX_MARGINAL_BITS = 1 << 35
"""All marginals together may take 4 GiB."""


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
    if len(formula.shown) * segments.count.bit_length() > MAX_MARGINAL_BITS:
        raise InputError(
            f"the marginals of {len(formula.shown):,} variables are numbers too long to hold: "
            "project on fewer variables"
        )
    return dict(zip(formula.shown, segments.marginals(), strict=True))
