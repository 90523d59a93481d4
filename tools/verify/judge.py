"""The checks of a list: each row is a solution, none comes twice, and none is missing."""

from __future__ import annotations

import os
from typing import NamedTuple

from cofactor.common.formula import Formula
from cofactor.common.numbers import decimal
from cofactor.formats.output.formats import FormatName

from .cubes import Columns, Cube, common, overlapping, regions
from .listing import Listing
from .oracle import Oracle

REGION_ROWS = 200
"""Rows ruled out in one SAT call. With all of a long list at once, time grows with its square."""


class Verdict(NamedTuple):
    solutions: int
    """How many the rows stand for. A row that leaves k variables open stands for 2^k."""
    fault: str | None
    """The first fault, with a counterexample."""


def verify(
    formula: Formula,
    path: str | os.PathLike[str],
    *,
    partial: bool = False,
    format: FormatName | None = None,
) -> Verdict:
    """Judge the list at `path`, or on stdin for "-". A `partial` one may leave solutions out."""
    judge = _Judge(formula, Listing(path, formula, format))
    fault = judge.false_row() or judge.repeated()
    if not partial:
        fault = fault or judge.missing() or judge.false_claim()
    return Verdict(judge.solutions, fault)


class _Judge:
    """Each check returns a fault or None, and relies on those before it."""

    def __init__(self, formula: Formula, listing: Listing) -> None:
        self._listing = listing
        self._oracle = Oracle(formula)
        self._columns = Columns(formula.shown)
        self._cubes: list[Cube] = []
        self.solutions = 0

    def false_row(self) -> str | None:
        for line, row in self._listing.rows():
            cube = self._columns.cube(row, line)
            opened = (self._columns.all ^ (cube.true | cube.false)).bit_count()
            if not self._oracle.allows(row):
                return self._at(line, f"not a solution: {_row(row)}{self._reason(row)}")
            if opened and (point := self._oracle.false_point(self._columns.literals(*cube[:2]))):
                return self._at(
                    line,
                    f"not a solution: {_row(point)}, which this row covers by leaving "
                    f"variables open{self._reason(point)}",
                )
            self._cubes.append(cube)
            self.solutions += 1 << opened
        return None

    def repeated(self) -> str | None:
        first: dict[int, Cube] = {}
        for cube in self._cubes:  # Cubes that set the same variables true share a point.
            if (earlier := first.setdefault(cube.true, cube)) is not cube:
                return self._twice(earlier, cube)
        has_open_variables = self.solutions > len(self._cubes)
        if has_open_variables and (pair := overlapping(self._cubes)):
            return self._twice(*pair)
        return None

    def missing(self) -> str | None:
        literals = self._columns.literals
        for region, cubes in regions(self._cubes, REGION_ROWS):
            within = literals(region.true, region.false)
            if cubes:
                # Most literals are common to the region's rows: one call deals with all those.
                true, false, _ = common(cubes)
                shared = literals(true, false)
                own = (literals(cube.true ^ true, cube.false ^ false) for cube in cubes)
                found = self._oracle.solution(within, [shared]) or self._oracle.solution(
                    shared, own
                )
            else:
                found = self._oracle.solution(within, [])
            if found is not None:
                return f"{self._listing.name}: a solution is missing: {_row(found)}"
        return None

    def false_claim(self) -> str | None:
        count = decimal(self.solutions)
        for line, words in self._listing.claims:
            claim = words[-1]
            wrong_status: tuple[bytes, ...] = (
                (b"UNSAT", b"UNSATISFIABLE") if self.solutions else (b"SAT", b"SATISFIABLE")
            )
            if self._cubes and line > self._cubes[-1].line:
                wrong_status = ()  # A loop that blocks each solution ends with no more of them.
            is_count = words[0] == b"c" and claim.isdigit()
            if claim in wrong_status or (is_count and claim != count.encode()):
                return self._at(line, f"the list says {claim.decode()}, but the count is {count}")
        return None

    def _twice(self, earlier: Cube, later: Cube) -> str:
        true = earlier.true | later.true
        point = self._columns.literals(true, self._columns.all ^ true)
        return self._at(later.line, f"repeated from line {earlier.line}: {_row(point)}")

    def _reason(self, row: list[int]) -> str:
        what = self._oracle.falsified(row)
        return f"; it falsifies {what}" if what else ""

    def _at(self, line: int, fault: str) -> str:
        return f"{self._listing.name}:{line}: {fault}"


def _row(literals: list[int]) -> str:
    return " ".join(map(str, ["v", *literals, 0]))
