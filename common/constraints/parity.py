"""XOR constraints: Gaussian elimination over GF(2), and clauses for what it leaves."""

from collections.abc import Callable, Container, Iterable, Iterator
from itertools import product
from operator import mul
from typing import NamedTuple

from .clauses import Clauses

LONGEST_DIRECT = 5
"""An XOR of n variables is 2^(n-1) clauses, so a longer one is cut."""
MOST_STEPS = 3_000_000
"""Additions of rows in one formula, where a row counts once for every 4096 columns."""


class Xor(NamedTuple):
    variables: list[int]
    """In rising order."""
    is_odd: bool


def xor_of(literals: Iterable[int], true: Container[int]) -> Xor:
    """Without the variables that come twice, or have a literal among the `true` ones."""
    variables: set[int] = set()
    is_odd = True
    for literal in literals:
        if literal in true or -literal in true:
            is_odd ^= literal in true
        else:
            variables ^= {abs(literal)}
            is_odd ^= literal < 0
    return Xor(sorted(variables), is_odd)


def systems(xors: list[Xor]) -> Iterable[list[Xor]]:
    """The XORs in groups that share no variable."""
    parent: dict[int, int] = {}

    def root(v: int) -> int:
        while (above := parent.setdefault(v, v)) != v:
            parent[v] = parent[above]
            v = parent[v]
        return v

    for xor in xors:
        for v in xor.variables[1:]:
            parent[root(v)] = root(xor.variables[0])
    groups: dict[int, list[Xor]] = {}
    for xor in xors:
        groups.setdefault(root(xor.variables[0]) if xor.variables else 0, []).append(xor)
    return groups.values()


class Gauss:
    """Gauss-Jordan elimination. A row is an integer: bit 0 is its parity, the rest are columns."""

    def __init__(self) -> None:
        self._steps_left = MOST_STEPS

    def reduced(self, xors: list[Xor], rank: Callable[[int], int]) -> list[tuple[int, Xor]] | None:
        """An equivalent system with the pivot of each row, or None if that takes too long.

        A pivot is in no other row, and no variable of its row has a higher `rank`. The row 0 = 1
        comes alone, with the pivot 0.
        """
        columns = [
            0,
            *sorted({v for xor in xors for v in xor.variables}, key=lambda v: (rank(v), v)),
        ]
        place = {v: i for i, v in enumerate(columns)}
        step = 1 + len(columns) // 4096
        if not self._spend(step * sum(8 + len(xor.variables) for xor in xors)):
            return None
        rows: dict[int, int] = {}
        for xor in xors:
            row, added = sum(1 << place[v] for v in xor.variables) | xor.is_odd, 0
            while (top := row.bit_length() - 1) in rows:
                row, added = row ^ rows[top], added + 1
            if row == 1:
                return [(0, Xor([], True))]
            if row:
                rows[top] = row
            if not self._spend(step * added):
                return None
        pivots, reduced = 0, []
        for top in sorted(rows):
            lower = list(_bits(rows[top] & pivots))
            for pivot in lower:
                rows[top] ^= rows[pivot]
            pivots |= 1 << top
            if not self._spend(step * len(lower) + rows[top].bit_count()):
                return None
            variables = sorted([columns[i] for i in _bits(rows[top] & ~1)])
            reduced.append((columns[top], Xor(variables, bool(rows[top] & 1))))
        return reduced

    def _spend(self, steps: int) -> bool:
        self._steps_left -= steps
        return self._steps_left >= 0


def _bits(row: int) -> Iterator[int]:
    while row:
        yield (top := row.bit_length() - 1)
        row ^= 1 << top


def write_xor(xor: Xor, clauses: Clauses) -> None:
    """A chain of helpers carries the parity so far."""
    variables, carry, done = xor.variables, list[int](), 0
    while len(carry) + len(variables) - done > LONGEST_DIRECT:
        helper, end = clauses.helper(), done + 3 - len(carry)
        _write_direct([*carry, *variables[done:end], helper], False, clauses)
        carry, done = [helper], end
    _write_direct([*carry, *variables[done:]], xor.is_odd, clauses)


def _write_direct(variables: list[int], is_odd: bool, clauses: Clauses) -> None:
    for signs in product((1, -1), repeat=len(variables)):
        if signs.count(-1) % 2 != is_odd:  # The clause rules out that just these are true.
            clauses.add(map(mul, signs, variables))
