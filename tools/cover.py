"""Few solutions that hold every possible combination of t literals: a covering array."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from math import comb, floor
from os import PathLike
from typing import cast

from cofactor.common.constraints import encode
from cofactor.common.deadline import Deadline
from cofactor.common.errors import IncompleteError, InputError
from cofactor.common.formula import Formula
from cofactor.common.numbers import brief, plural
from cofactor.formats.input.literals import (
    Spec,
    is_listing,
    parse_assignment,
    parse_literals,
    whole_number,
)
from cofactor.formats.input.seeds import Seed, seed_number
from cofactor.kernel import cover

from .verify.listing import Listing

MAX_COMBINATIONS = 10**12
"""Each is looked at, at up to a billion a second."""
MAX_STRENGTH = 40
"""Above it a single set of variables has too many."""

Start = str | PathLike[str] | Iterable[object]
"""A file of rows in any format, or rows as `in` takes them."""


class Covering:
    def __init__(
        self, formula: Formula, t: int, seed: Seed, extend: bool, deadline: Deadline
    ) -> None:
        """With no `seed` the rows are those of seed 0."""
        if (strength := whole_number(t) or 0) < 1:
            raise InputError(f"t must be a whole number from 1 up, not {t!r}")
        width = len(formula.shown)
        self._t = min(strength, width)
        if self._t > MAX_STRENGTH or comb(width, self._t) << self._t > MAX_COMBINATIONS:
            raise InputError(
                f"{plural(width, 'variable')} have over {brief(MAX_COMBINATIONS)} combinations "
                f"of {self._t} literals: lower t, or project on fewer variables"
            )
        whole = replace(formula, projection=None)
        self.formula = whole if extend else formula
        """Its shown variables are those of the rows."""
        plain, self._deadline = encode(whole, check=deadline.check), deadline
        self._source, self._kept = formula, 0
        number = 0 if seed is None else seed_number(seed) % (2**64 - 59)
        self._search = cover.Cover(plain.variables, plain.literals, formula.shown, self._t, number)

    @property
    def is_complete(self) -> bool:
        return self._search.is_complete

    @property
    def size(self) -> int:
        return self._search.size

    @property
    def share_done(self) -> float:
        return 1 if self.is_complete else self._search.share_done

    def keep(self, start: Start) -> None:
        """These rows come first, as they are."""
        check = self._deadline.checker("the given rows were read")
        for place, row in _rows_of(start, self._source):
            check()
            if unset := set(self._source.shown).difference(map(abs, row)):
                raise InputError(f"{place}: the row has no value for variable {min(unset)}")
            if not self._search.keep(row, check):
                raise InputError(
                    f"{place}: the row is no solution: drop it, "
                    "or give it to `cofactor why` as --assume for the reason"
                )
            self._kept += 1

    def run(self, pulse: Callable[[], object]) -> None:
        """Complete the cover and then shrink it, until that stalls or time runs out."""

        def check() -> None:
            self._deadline.check()
            pulse()

        with suppress(IncompleteError):
            self._search.run(check)

    def row(self, index: int) -> list[int]:
        whole, shown = self._search.row(index, self.formula.variables), self.formula.projection
        return whole if shown is None else [whole[v - 1] for v in shown]

    def summary(self) -> str:
        rows = f"{plural(self.size, 'row')} {'holds' if self.size == 1 else 'hold'}"
        literals = plural(self._t, "literal")
        if not self.is_complete:
            share = min(99.9, floor(1000 * self._search.share_held()) / 10)
            return f"{rows} about {share:g}% of the combinations of {literals} not yet ruled out"
        if not self.size:
            return "there is nothing to cover: the formula has no solution"
        total, held = self._search.combinations, self._search.held_by_kept
        text = f"{rows} all {total} possible combinations of {literals}"
        if not self._kept:
            return text
        given = f"the {self._kept} given held {held} ({1000 * held // total / 10:g}%)"
        return f"{text}: {given}, and {self.size - self._kept} more were needed"


def _rows_of(start: Start, formula: Formula) -> Iterator[tuple[str, list[int]]]:
    """Each after its place, for a message."""
    if isinstance(start, str | PathLike):
        listing = Listing(start, formula, None)
        yield from ((f"{listing.name}:{line}", row) for line, row in listing.rows())
        return
    if not is_listing(start):
        raise InputError(f"start takes a path or a list of rows, not {start!r:.40}")
    for number, row in enumerate(start, 1):
        literals = parse_assignment(formula, row)
        yield (
            f"row {number}",
            parse_literals(formula, cast(Spec, row)) if literals is None else literals,
        )
