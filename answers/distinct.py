"""Samples without replacement."""

import warnings
from collections.abc import Iterator
from random import Random

from cofactor.common import defaults
from cofactor.common.errors import InputWarning
from cofactor.common.formula import Formula
from cofactor.common.graph.segments import Segments
from cofactor.common.numbers import plural
from cofactor.formats.input.seeds import Seed, seed_number
from cofactor.formats.output.formats import Format, columns_of
from cofactor.kernel.graph import Rows

from .questions import samples


def distinct_size(segments: Segments, wanted: int) -> int:
    if wanted > segments.count:
        there = (
            f"{'is' if segments.count == 1 else 'are'} only {plural(segments.count, 'solution')}"
        )
        warnings.warn(f"there {there}, so all are drawn.", InputWarning, stacklevel=3)
    return min(wanted, segments.count)


def distinct_samples(formula: Formula, segments: Segments, size: int, seed: Seed) -> Iterator[Rows]:
    """A uniform subset in random order. Its `size` is at most the count."""
    number = seed_number(seed)
    if 2 * size > segments.count:
        chosen = iter(_shuffled(_packed(formula, segments.runs()), number)[:size])
    else:
        chosen = _first_draws(formula, segments, size, number)
    shown, columns = formula.shown, columns_of(formula)
    most = 1 + defaults.LITERALS_AT_ONCE // (1 + len(shown))
    batch = []
    for row in chosen:
        bits = f"{int.from_bytes(row):0{8 * len(row)}b}"
        batch.append([v if bit == "1" else -v for v, bit in zip(shown, bits, strict=False)])
        if len(batch) == most:
            yield Rows.of(columns, batch)
            batch = []
    yield Rows.of(columns, batch)


def _first_draws(formula: Formula, segments: Segments, size: int, seed: int) -> Iterator[bytes]:
    """Independent draws but for the repeats, which are under half of them."""
    seen: set[bytes] = set()
    while len(seen) < size:
        for row in _packed(formula, samples(formula, segments, 2 * size, seed)):
            if row not in seen:
                seen.add(row)
                yield row
            if len(seen) == size:
                return
        seed = seed << 32 | 1


def _shuffled(rows: Iterator[bytes], seed: int) -> list[bytes]:
    random = Random(repr(seed))
    return sorted(rows, key=lambda _: random.getrandbits(128))  # `shuffle` may change with Python.


def _packed(formula: Formula, runs: Iterator[Rows]) -> Iterator[bytes]:
    patcher, length = Format("packed").patcher(formula), (len(formula.shown) + 7) // 8
    for rows in runs:
        while (filled := patcher.fill(rows, 256))[1]:
            block = bytes(filled[0])
            yield from (block[i * length : (i + 1) * length] for i in range(filled[1]))
