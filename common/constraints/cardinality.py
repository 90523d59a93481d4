"""Cardinality constraints as clauses: directly where they are short, and else with a counter."""

from collections import deque
from collections.abc import Container, Iterable, Iterator
from itertools import combinations
from math import comb
from operator import neg
from typing import NamedTuple

from cofactor.common.formula import Literals

from .clauses import TRUE, Clauses

MOST_DIRECT_CLAUSES = 256
LONGEST_PAIRWISE = 128
"""At most one of so many literals still takes no helpers."""


class Range(NamedTuple):
    """From `least` to `most` of the literals are true."""

    literals: Literals
    least: int
    most: int


def ranges_of(at_least: Iterable[tuple[Literals, int]], true: Container[int]) -> list[Range]:
    """Without the literals whose value is known. Bounds on the same literals are joined."""
    bounds: dict[Literals, tuple[int, int]] = {}
    for given, least in at_least:
        literals = tuple(sorted((x for x in given if x not in true and -x not in true), key=abs))
        least -= sum(x in true for x in given)
        if least <= 0:
            continue
        most = size = len(literals)
        if literals and literals[0] < 0:
            literals, least, most = tuple(map(neg, literals)), 0, size - least
        known = bounds.get(literals, (0, size))
        bounds[literals] = max(least, known[0]), min(most, known[1])
    return [Range(literals, *pair) for literals, pair in bounds.items()]


def write_range(constraint: Range, clauses: Clauses) -> None:
    literals, least, most = constraint
    size = len(literals)
    if least > most:
        return clauses.add([])
    if is_short(literals, least):
        write_direct(literals, least, clauses)
        least = 0
    if is_short(literals, size - most):
        write_direct(tuple(map(neg, literals)), size - most, clauses)
        most = size
    if (least, most) != (0, size):
        _write_counter(Range(literals, least, most), clauses)
    return None


def is_short(literals: Literals, least: int) -> bool:
    """Whether the bound is few clauses with no helpers."""
    size, length = len(literals), len(literals) - least + 1
    is_few = min(length, size - length) < 16 and comb(size, length) <= MOST_DIRECT_CLAUSES
    return is_few or length == 1 or (length == 2 and size <= LONGEST_PAIRWISE)


def write_direct(literals: Literals, least: int, clauses: Clauses) -> None:
    """One of any n - least + 1 literals is true."""
    for clause in combinations(literals, len(literals) - least + 1):
        clauses.add(clause)


def _write_counter(constraint: Range, clauses: Clauses) -> None:
    """Sinz's sequential counter, with both directions of each definition.

    `sums[j]` says that at least j of the literals so far are true. A search that has set those
    literals is left with only their sum, so its cache finds the rest again. It adds a whole unary
    number at a step, as a totalizer does (Bailleux and Boufkhad).
    """
    literals, least, most = constraint
    size, done, sums = len(literals), 0, {0: TRUE}
    for number in _unary_numbers(literals, clauses):
        digits, before, above = [TRUE, *number, -TRUE], sums, min(done, most)
        below = max(0, least - size + done)
        done += len(number)
        certain = max(0, least - size + done)
        # Other sums can no longer reach a bound, or pass one.
        wanted = {*range(max(1, certain), min(done, least) + 1)}
        if most < size:
            wanted.update(range(max(1, certain, most + 1 - size + done), min(done, most + 1) + 1))
        sums = {}
        for j in sorted(wanted):
            s = sums[j] = TRUE if j <= certain else -TRUE if j > most else clauses.helper()
            for d in range(max(0, j - above - 1), min(len(number), j - below) + 1):
                rest = TRUE if j - d <= below else -TRUE if j - d > above else before[j - d]
                clauses.add_with_constants((-rest, -digits[d], s))
                clauses.add_with_constants((-s, rest, digits[d + 1]))


def _unary_numbers(literals: Literals, clauses: Clauses) -> Iterator[list[int]]:
    """Runs in which each literal implies the one before it: integers in the order encoding."""
    run = deque(literals[:1])
    for x in literals[1:]:
        if clauses.implies(x, run[-1]):
            run.append(x)
        elif clauses.implies(run[0], x):
            run.appendleft(x)
        else:
            yield list(run)
            run = deque([x])
    yield list(run)


def solutions_of(constraint: Range) -> int:
    """Of a constraint in which no variable comes twice."""
    literals, least, most = constraint
    return 0 if least > most else _below(len(literals), most + 1) - _below(len(literals), least)


def _below(size: int, bound: int) -> int:
    """The subsets with fewer members than `bound`."""
    if 2 * bound > size + 1:
        return (1 << size) - _below(size, size + 1 - bound)
    total, term = 0, 1
    for k in range(bound):
        total, term = total + term, term * (size - k) // (k + 1)
    return total


def write_count(variables: list[int], count: int, clauses: Clauses) -> None:
    """Clauses with so many solutions: the variables, as binary digits, stay below the count."""
    if not count:
        return clauses.add([])
    ones: list[int] = []
    for v, digit in zip(variables, f"{count - 1:0{len(variables)}b}", strict=True):
        if digit == "1":
            ones.append(-v)
            continue
        if len(ones) > 1:
            helper = clauses.helper()
            clauses.add([*ones, helper])
            for literal in ones:
                clauses.add([-literal, -helper])
            ones = [-helper]
        clauses.add([*ones, -v])
    return None
