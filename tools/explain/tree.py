"""The top of the decomposition, made by the reference engine's own steps, level by level."""

from __future__ import annotations

from collections import deque
from collections.abc import Generator, Iterable
from dataclasses import dataclass, field
from itertools import islice
from math import prod
from time import monotonic
from typing import NamedTuple, TypeVar

from cofactor.common.algebra.cnf import Clause, Clauses, normalize, reduce, varlist
from cofactor.common.formula import Formula
from cofactor.common.tasks import Options
from cofactor.worker.engines.reference.decompose import Child, Decomposition, child_of
from cofactor.worker.engines.reference.sat import MAX_LEAF_ROWS, Solver, all_solutions
from cofactor.worker.engines.reference.splits import Split

from .counter import Counter

T = TypeVar("T")


class Limits(NamedTuple):
    """No more is opened once the tree has so many nodes, or has taken so long."""

    nodes: int
    children: int
    seconds: float


GLANCE = Limits(nodes=24, children=6, seconds=2)
STUDY = Limits(nodes=2000, children=64, seconds=10)
"""For a depth that the user chose."""

MAX_COUNTED_BRANCHES = 1000
SAT_SLICES = 3
"""A satisfiability question that needs more slices of python-sat is left open."""


@dataclass(eq=False)
class Node:
    """A connected formula. It is a leaf if it has `rows`, and cut off if it has no `split`."""

    C: Clauses
    X: list[int]
    shown: list[int]
    count: int | None = None
    rows: list[int] | None = None
    split: Split | None = None
    branches: list[Branch] = field(default_factory=list)
    more_branches: int = 0


@dataclass(eq=False)
class Branch:
    """One q, and the first components of what it leaves."""

    child: Child
    C2q: Clauses
    nodes: list[Node]
    count: int | None = None
    count_of_more: int | None = 1
    """The product over the components that `nodes` leaves out."""
    is_conflict: bool = False


class Tree:
    def __init__(self, formula: Formula, options: Options, depth: int | None) -> None:
        self._is_shown = (
            formula.shown if formula.projection is None else set(formula.projection)
        ).__contains__
        self._search = Decomposition(self._is_shown, options)
        self._limits = GLANCE if depth is None else STUDY
        self._nodes: dict[tuple[Clause, ...], Node] = {}
        self._unopened: deque[tuple[Node, int]] = deque()
        self._size = 0

        C = normalize(formula.clauses())
        self._deadline = monotonic() + self._limits.seconds
        self.root = self._branch(child_of(C, formula.shown, ()), [], 0)
        while self._unopened:
            node, level = self._unopened.popleft()
            has_room = self._size < self._limits.nodes and monotonic() < self._deadline
            self._open(node, level, may_split=has_room and (depth is None or level < depth))
        self._fill_in_counts(Counter(formula.variables))

    def _branch(self, child: Child, C2q: Clauses, level: int) -> Branch:
        if child.parts == [[()]]:
            self._size += 1
            return Branch(Child(child.q, (), [], []), C2q, [], is_conflict=True)
        nodes = []
        for part in child.parts[::-1][: self._limits.children]:  # The large ones say the most.
            if (key := tuple(part)) not in self._nodes:
                X = varlist(part)
                self._nodes[key] = Node(part, X, list(filter(self._is_shown, X)))
                self._unopened.append((self._nodes[key], level))
            nodes.append(self._nodes[key])
        self._size += 1 + len(nodes)
        return Branch(child, C2q, nodes)

    def _open(self, node: Node, level: int, may_split: bool) -> None:
        """The same cases as `Decomposition.decompose`, but none of them may take long."""
        if len(node.X) <= self._search.n0:
            node.rows = _result(all_solutions(node.C, node.shown, _never), 2 * MAX_LEAF_ROWS)
        elif may_split or not node.shown:
            satisfiable = _result(Solver(node.C).satisfiable(_never), SAT_SLICES)
            if satisfiable is False:
                node.rows = []
            elif satisfiable and not node.shown:
                node.rows = [0]
        if node.rows is not None:
            node.count = len(node.rows)
        elif may_split and node.shown:
            node.split = split = self._search.split(node.C, node.shown)
            for q in islice(split.L, self._limits.children):
                child = self._search.substitute(split, node.shown, q)
                node.branches.append(self._branch(child, reduce(split.C2, q), level + 1))
                if monotonic() > self._deadline:
                    break
            node.more_branches = sum(1 for _ in islice(split.L, MAX_COUNTED_BRANCHES))

    def _fill_in_counts(self, counter: Counter) -> None:
        # The total matters most, so the time goes to it first.
        for node in self.root.nodes:
            if node.count is None and self._is_cut():
                node.count = counter.count(node.C, node.shown)
        self._count_more(self.root, counter)
        # A child has fewer variables than its parent.
        for node in sorted(self._nodes.values(), key=lambda node: len(node.X)):
            for branch in node.branches:
                self._count_more(branch, counter)
                branch.count = _product(branch)
            counts = _known(branch.count for branch in node.branches)
            if node.split and not node.more_branches and counts is not None:
                node.count = sum(counts)
            elif node.count is None and node not in self.root.nodes:
                node.count = counter.count(node.C, node.shown)
        self.root.count = _product(self.root)

    def _is_cut(self) -> bool:
        return any(
            (node.rows is None and not node.split)
            or node.more_branches
            or any(len(b.child.parts) > len(b.nodes) for b in node.branches)
            for node in self._nodes.values()
        )

    def _count_more(self, branch: Branch, counter: Counter) -> None:
        if more := branch.child.parts[: -len(branch.nodes)]:
            C = [clause for part in more for clause in part]
            branch.count_of_more = counter.count(C, list(filter(self._is_shown, varlist(C))))


def _product(branch: Branch) -> int | None:
    factors = [branch.count_of_more, *(node.count for node in branch.nodes)]
    if branch.is_conflict or 0 in factors:
        return 0
    known = _known(factors)
    return None if known is None else prod(known) << len(branch.child.free)


def _known(counts: Iterable[int | None]) -> list[int] | None:
    """The counts, if all of them are known."""
    listed = list(counts)
    return None if None in listed else [count for count in listed if count is not None]


def _result(routine: Generator[None, None, T], pauses: int) -> T | None:
    """What the routine returns, unless it pauses more often than this."""
    try:
        for _ in range(pauses):
            next(routine)
    except StopIteration as end:
        result: T = end.value
        return result
    return None


def _never() -> bool:
    return False
