"""Clauses with no helpers for an expression of few variables, by way of its truth table."""

from collections.abc import Container, Mapping, Sequence
from functools import cache

from cofactor.common.formula import Literals

from .model import AND, SUM, Gate

MOST_VARIABLES = 16
MOST_BITS = 1 << 30
"""Of the tables of all gates in one expression."""
LITERALS_PER_INPUT = 8
"""For each input of a gate. With helpers the clauses would have about three."""


class _TooLongError(Exception):
    pass


def direct_clauses(
    clause: Sequence[int], gates: Mapping[int, Gate], leaves: Container[int]
) -> list[Literals] | None:
    """Prime clauses that say the same, or None if they would be long. `leaves` stay as they are."""
    variables: list[int] = []
    seen = set(map(abs, clause))
    cone, stack = [], list(seen)
    while stack:
        if (node := stack.pop()) in gates and node not in leaves:
            if gates[node][0] == SUM:
                return None
            cone.append(node)
            below = set(map(abs, gates[node][1])) - seen
            seen |= below
            stack += below
        elif len(variables) == MOST_VARIABLES:
            return None
        else:
            variables.append(node)
    if len(cone) << len(variables) > MOST_BITS:
        return None

    variables.sort(reverse=True)
    full = _full(len(variables))
    tables = dict(zip(variables, _columns(len(variables)), strict=True))
    for node in sorted(cone):
        kind, inputs, _, _ = gates[node]
        table = full if kind == AND else 0
        for x in inputs:
            column = tables[x] if x > 0 else full ^ tables[-x]
            table = table & column if kind == AND else table ^ column
        tables[node] = table
    false_rows = full
    for x in clause:
        false_rows &= full ^ tables[x] if x > 0 else tables[-x]

    size = len(clause) + sum(len(gates[node][1]) for node in cone)
    cover = _Cover(variables, LITERALS_PER_INPUT * size)
    try:
        cover.between(false_rows, false_rows, len(variables), ())
    except _TooLongError:
        return None
    return cover.clauses


class _Cover:
    """Minato and Morreale's irredundant sum of products. It recurses once for each variable."""

    def __init__(self, variables: list[int], most_literals: int) -> None:
        self._variables, self._literals_left = variables, most_literals
        self.clauses: list[Literals] = []

    def between(self, lower: int, upper: int, size: int, clause: Literals) -> int:
        """Rules out all rows of `lower` and none outside `upper`. Returns those that it did."""
        if not lower:
            return 0
        if upper == _full(size):
            self._literals_left -= len(clause)
            if self._literals_left < 0:
                raise _TooLongError
            self.clauses.append(clause)
            return upper
        size -= 1
        v, half, mask = self._variables[size], 1 << size, _full(size)
        lower0, lower1, upper0, upper1 = lower & mask, lower >> half, upper & mask, upper >> half
        done0 = self.between(lower0 & ~upper1, upper0, size, (*clause, v))
        done1 = self.between(lower1 & ~upper0, upper1, size, (*clause, -v))
        both = self.between(lower0 & ~done0 | lower1 & ~done1, upper0 & upper1, size, clause)
        return done0 | both | (done1 | both) << half


@cache
def _full(size: int) -> int:
    return (1 << (1 << size)) - 1


@cache
def _columns(size: int) -> list[int]:
    """For each variable, the rows in which it is true."""
    if not size:
        return []
    half = 1 << (size - 1)
    return [*(column | column << half for column in _columns(size - 1)), _full(size - 1) << half]
