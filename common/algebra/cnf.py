"""The paper's operations on sets of clauses (section 4), under the paper's names."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import combinations

Clause = tuple[int, ...]
Clauses = Sequence[Clause]
Assignment = tuple[int, ...]
"""A partial assignment q, as the literals that it makes true."""


def normalize(clauses: Iterable[Iterable[int]]) -> list[Clause]:
    """The same formula with no tautology and nothing twice, each clause by rising variable."""
    unique = dict.fromkeys(tuple(sorted(set(clause), key=abs)) for clause in clauses)
    return [clause for clause in unique if len(set(map(abs, clause))) == len(clause)]


def varlist(C: Clauses) -> list[int]:
    """The variables of C, in rising order."""
    return sorted({abs(literal) for clause in C for literal in clause})


def partition(C: Clauses, X1: Collection[int]) -> tuple[list[Clause], list[Clause], list[Clause]]:
    """C1 has only variables of X1, C2 has some, and C3 has none."""
    literals = {*X1, *(-x for x in X1)}
    C1: list[Clause] = []
    C2: list[Clause] = []
    C3: list[Clause] = []
    for clause in C:
        part = C3 if literals.isdisjoint(clause) else C1 if literals.issuperset(clause) else C2
        part.append(clause)
    return C1, C2, C3


def reduce(C: Clauses, q: Iterable[int]) -> list[Clause]:
    """C(q): drop the clauses that q satisfies, and from the others the literals that it denies."""
    true = set(q)
    false = {-literal for literal in true}
    return [
        clause if false.isdisjoint(clause) else tuple(x for x in clause if x not in false)
        for clause in C
        if true.isdisjoint(clause)
    ]


def subsets(s: Sequence[int]) -> Iterator[Assignment]:
    """q(C) from s(C): every non-empty subset, in the order of the paper's tables. They overlap."""
    for size in range(1, len(s) + 1):
        yield from combinations(s, size)


def chain(s: Sequence[int]) -> Iterator[Assignment]:
    """l1, l1'l2, l1'l2'l3, ...: they cover what q(C) covers, and no two share a point."""
    denied: list[int] = []
    for literal in s:
        yield (*denied, literal)
        denied.append(-literal)


def propagate(C: Clauses) -> tuple[Assignment, Clauses]:
    """The literals that unit clauses force, and C reduced by them.

    The paper needs a step for each of these, and each step has only one q.
    """
    units = [clause[0] for clause in C if len(clause) == 1]
    if not units:
        return (), C
    containing: defaultdict[int, list[int]] = defaultdict(list)
    for i, clause in enumerate(C):
        for literal in clause:
            containing[literal].append(i)
    undenied = [len(clause) for clause in C]
    forced: dict[int, None] = {}
    for unit in units:  # The list grows as clauses become units.
        if unit in forced or -unit in forced:
            continue
        forced[unit] = None
        for i in containing[-unit]:
            undenied[i] -= 1
            if undenied[i] == 0:
                return tuple(forced), [()]
            if undenied[i] == 1:
                units.extend(literal for literal in C[i] if -literal not in forced)
    return tuple(forced), reduce(C, forced)


def components(C: Clauses) -> list[list[Clause]]:
    """The connected parts of C, the smallest first. Equal parts come out as equal lists."""
    if () in C:
        return [[()]]
    containing: defaultdict[int, list[int]] = defaultdict(list)
    for i, clause in enumerate(C):
        for literal in clause:
            containing[abs(literal)].append(i)
    parts = []
    while containing:
        reached = containing.popitem()[1]
        part = set()
        for i in reached:  # The list grows as variables are reached.
            if i not in part:
                part.add(i)
                for literal in C[i]:
                    reached += containing.pop(abs(literal), ())
        parts.append(sorted({C[i] for i in part}))
    return sorted(parts, key=lambda part: (len(part), abs(part[0][0])))
