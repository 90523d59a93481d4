"""Rows as bit masks, and their division into regions that can be judged one at a time."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property, reduce
from itertools import combinations
from operator import and_, or_
from typing import NamedTuple


class Cube(NamedTuple):
    """The variables that a row sets true, and those it sets false. A full row sets them all."""

    true: int
    false: int
    line: int = 0


class Columns:
    """Which bit of a mask stands for which shown variable."""

    def __init__(self, shown: Sequence[int]) -> None:
        self.shown = list(shown)
        self.all = (1 << len(shown)) - 1

    @cached_property
    def position(self) -> dict[int, int]:
        return {variable: i for i, variable in enumerate(self.shown)}

    def cube(self, row: list[int], line: int) -> Cube:
        """The row without its hidden variables."""
        if list(map(abs, row)) == self.shown:
            true = _mask(bytes([49 if literal > 0 else 48 for literal in row]))
            return Cube(true, self.all ^ true, line)
        digits = {sign: bytearray(b"0" * len(self.shown)) for sign in (True, False)}
        for literal in row:
            if (i := self.position.get(abs(literal))) is not None:
                digits[literal > 0][i] = ord("1")
        return Cube(_mask(digits[True]), _mask(digits[False]), line)

    def literals(self, true: int, false: int) -> list[int]:
        return sorted([*self._variables(true), *(-v for v in self._variables(false))], key=abs)

    def _variables(self, mask: int) -> Iterator[int]:
        digits, i = f"{mask:0{len(self.shown)}b}", -1
        while (i := digits.find("1", i + 1)) >= 0:
            yield self.shown[i]


def regions(cubes: list[Cube], size: int) -> Iterator[tuple[Cube, list[Cube]]]:
    """Divide the whole space into disjoint regions, each with the cubes that lie in it.

    A region has more than `size` cubes only if no variable that they all set tells them apart.
    """
    pending = [(Cube(0, 0), cubes)]
    while pending:
        region, inside = pending.pop()
        bit = _divider(inside) if len(inside) > size else 0
        if not bit:
            yield region, inside
            continue
        pending.append((Cube(region.true | bit, region.false), [c for c in inside if c.true & bit]))
        pending.append(
            (Cube(region.true, region.false | bit), [c for c in inside if c.false & bit])
        )


def overlapping(cubes: list[Cube]) -> tuple[Cube, Cube] | None:
    """Two cubes that share a point, in the order of the list."""
    for _, inside in regions(cubes, 8):
        for a, b in combinations(inside, 2):
            if not (a.true & b.false or a.false & b.true):
                return a, b
    return None


def common(cubes: list[Cube]) -> Cube:
    """The literals that all the cubes have. There must be one cube at least."""
    return Cube(reduce(and_, [c.true for c in cubes]), reduce(and_, [c.false for c in cubes]))


def _divider(cubes: list[Cube]) -> int:
    trues, falses = [c.true for c in cubes], [c.false for c in cubes]
    dividers: int = reduce(and_, map(or_, trues, falses)) & reduce(or_, trues) & reduce(or_, falses)
    return (1 << dividers.bit_length()) >> 1


def _mask(digits: bytes | bytearray) -> int:
    return int(digits or b"0", 2)
