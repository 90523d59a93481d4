"""The two ways to expand a formula over disjoint partial assignments q.

Once `stop` is true, a split lists no more single q's. It covers all that remains with a few shorter
ones, which need not satisfy C1 yet. No q is empty, so each child is smaller than its parent.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cofactor.common.algebra.cnf import Assignment, Clause, Clauses, chain, partition, reduce

from .sat import Solver, Stop


class Split(NamedTuple):
    X1: list[int]
    C1: Clauses
    C2: Clauses
    C3: Clauses
    L: Iterator[Assignment]


def split_on_block(C: Clauses, X: Sequence[int], n0: int, stop: Stop) -> Split:
    """The step of Decompose. X has the variables that X1 may take."""
    X1 = choose_block(C, X, n0)
    C1, C2, C3 = partition(C, X1)
    return Split(X1, C1, C2, C3, partial_assignments(C1, X1, stop))


def split_on_clause(C: Clauses, X: Sequence[int], stop: Stop) -> Split:
    """The step of Corollary 2, over the disjoint chain. X1 is the clause's variables within X."""
    frequency = _frequency(C, X)
    pivot = _pivot(frequency)
    clause = min((c for c in C if pivot in c or -pivot in c), key=len)
    s = sorted((x for x in clause if abs(x) in frequency), key=lambda x: -frequency[abs(x)])
    X1 = [abs(literal) for literal in s]
    return Split(X1, *partition(C, X1), _chain_of(clause, s, stop))


def choose_block(C: Clauses, X: Sequence[int], n0: int) -> list[int]:
    """One to n0 variables. The paper leaves the choice open; a full C1 leaves few q's."""
    frequency = _frequency(C, X)
    X1 = [_pivot(frequency)]
    short = (set(map(abs, clause)) for clause in C if len(clause) <= n0)
    scopes = [scope for scope in short if scope <= frequency.keys()]
    while True:
        block = set(X1)
        gains = (scope - block for scope in scopes if not block.isdisjoint(scope))
        fitting = [sorted(gain) for gain in gains if 0 < len(gain) <= n0 - len(X1)]
        if not fitting:
            return X1
        X1 += min(fitting, key=lambda gain: (len(gain), -sum(frequency[x] for x in gain)))


def partial_assignments(C1: Clauses, X1: Sequence[int], stop: Stop) -> Iterator[Assignment]:
    """Disjoint q's that cover the solutions of C1. A q ends as soon as C1 holds."""
    solver = Solver(C1)
    pending: list[Assignment] = [(-X1[0],), (X1[0],)]
    while pending:
        q = pending.pop()
        if not solver.allows(q):
            continue
        unsatisfied = reduce(C1, q)
        if not unsatisfied or stop():
            yield q
        else:
            literal = min(unsatisfied, key=len)[0]
            pending += [(*q, -literal), (*q, literal)]


def _chain_of(clause: Clause, s: Sequence[int], stop: Stop) -> Iterator[Assignment]:
    for q in chain(s):
        if stop() and len(q) > 1:
            yield q[:-1]
            return
        yield q
    if len(s) < len(clause):  # A hidden literal can still satisfy the clause.
        yield tuple(-literal for literal in s)


def _frequency(C: Clauses, X: Sequence[int]) -> dict[int, int]:
    counts = Counter(abs(literal) for clause in C for literal in clause)
    return {x: counts[x] for x in X}


def _pivot(frequency: dict[int, int]) -> int:
    """The most frequent variable. Taking the middle one of equals cuts a long chain in half."""
    most = max(frequency.values())
    equals = [x for x, count in frequency.items() if count == most]
    return equals[len(equals) // 2]
