"""The paper's Decompose and Gatherallsolutions (section 4.4), with the corrections.

Depth can reach the number of variables, so a routine does not call the next one: it yields it, and
is sent the result. A bare `yield` is a place where the search may pause. engine.py runs them.
"""

from __future__ import annotations

from collections.abc import Callable, Generator, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from cofactor.common.algebra.cnf import (
    Assignment,
    Clause,
    Clauses,
    components,
    propagate,
    reduce,
    varlist,
)
from cofactor.common.graph import budget
from cofactor.common.tasks import Options
from cofactor.kernel.search import Builder, Value

from .records import key_of, payload_of
from .sat import Solver, all_solutions
from .splits import Split, split_on_block, split_on_clause

if TYPE_CHECKING:
    from cofactor.kernel.graph import Weights

DEFAULT_N0 = 8

MAX_FRAGMENT_SIZE = 1_000_000
"""In literals, rows and branches. A fragment that has grown so large is handed back."""

MAX_HOLES_FOR_PARTS = 8
"""More components than this are handed back in bundles, because each task has a cost."""

Routine = Generator["Routine | None", Any, Value]


class Child(NamedTuple):
    """What is left of a formula under one q. No two of its fields share a variable."""

    q: Assignment
    forced: Assignment
    free: list[int]
    """The shown variables that neither the two above nor any clause mentions."""
    parts: list[list[Clause]]


class Decomposition:
    """The search of one engine. What it has solved stays known from task to task."""

    def __init__(
        self, is_shown: Callable[[int], bool], options: Options, weights: Weights | None = None
    ) -> None:
        self.is_shown = is_shown
        self.options, self.weights = options, weights
        self.n0 = DEFAULT_N0 if options.n0 is None else options.n0
        self.graph = Builder(not options.count_only, weights)
        self.solved: dict[bytes, Value] = {}
        self.is_ending = False
        """Once it is set, each routine turns what it has not yet done into holes."""
        self._task = b""
        self._splits = self._size = 0
        self._most_bytes = budget.fragment_bytes(options)

    def forget(self) -> None:
        """Between tasks: the next fragment will refer to no earlier one."""
        self.graph, self.solved = Builder(not self.options.count_only, self.weights), {}

    def begin(self, C: Clauses, X: Sequence[int]) -> Routine:
        """The routine of a task: the solutions of C over the shown variables X."""
        self._task = key_of(payload_of(C))
        self._splits = self._size = 0
        self.is_ending = False
        return self.gather(child_of(C, X, ()))

    def decompose(self, C: Clauses) -> Routine:
        """The solutions of the connected formula C, over its shown variables."""
        key = key_of(payload_of(C))
        if key in self.solved:  # Equal sub-formulas are one node.
            return self.solved[key]
        X = varlist(C)
        shown = [x for x in X if self.is_shown(x)]

        value = None
        if len(X) <= self.n0 or not shown:
            value = yield from self.solve_leaf(C, shown)
        elif (yield from Solver(C).satisfiable(self._stop)) is False:
            value = self.graph.disjunction([])

        if value is None:
            self.is_ending |= self._splits == self.options.task_budget
            if self.is_ending and key != self._task:  # The task itself must be split, to progress.
                return self._hole(C)
            self._splits += 1
            # Only a satisfiability question that is handed back is split on hidden variables.
            split = self.split(C, shown or X)
            branches = []
            for q in split.L:
                branches.append((yield self.gather(self.substitute(split, shown, q))))
            value = self.graph.disjunction(branches) if shown else self.graph.any_of(branches)

        if not value.is_open:
            self.solved[key] = value
        return value

    def split(self, C: Clauses, X: Sequence[int]) -> Split:
        """Choose X1 from X, partition C into C1, C2 and C3, and list the q's that satisfy C1."""
        if self.options.split == "clause":
            return split_on_clause(C, X, self._stop)
        return split_on_block(C, X, self.n0, self._stop)

    def substitute(self, split: Split, shown: Sequence[int], q: Assignment) -> Child:
        """C2(q) AND C3. The paper solves the two apart, but they share variables."""
        # C1(q) is empty for a block's q, unless the split was stopped.
        return child_of([*reduce(split.C1, q), *reduce(split.C2, q), *split.C3], shown, q)

    def gather(self, child: Child) -> Routine:
        """Patch the solutions of the components onto q. They are independent, so they multiply."""
        values: list[Value] = []
        for i, part in enumerate(child.parts):
            if self.is_ending and len(child.parts) - i > MAX_HOLES_FOR_PARTS:
                values += map(self._hole, _bundles(child.parts[i:]))
                break
            value = yield self.decompose(part)
            if value.is_false:
                return self.graph.disjunction([])
            values.append(value)
        literals = [x for x in (*child.q, *child.forced) if self.is_shown(abs(x))]
        self._grow(1 + len(literals) + len(child.free))
        return self.graph.conjunction(literals, child.free, values)

    def solve_leaf(self, C: Clauses, shown: Sequence[int]) -> Generator[None, None, Value | None]:
        """Solve C directly, folding its hidden variables away. None if it has to be split."""
        rows = [] if () in C else (yield from all_solutions(C, shown, self._stop))
        if rows is None:
            return None
        self._grow(len(rows))
        return self.graph.leaf(shown, rows)

    def _hole(self, C: Clauses) -> Value:
        payload = payload_of(C)
        return self.graph.hole(key_of(payload), payload)

    def _grow(self, size: int) -> None:
        self._size += size
        self.is_ending |= self._size > min(MAX_FRAGMENT_SIZE, self._most_bytes // 2)

    def _stop(self) -> bool:
        return self.is_ending


def child_of(C: Clauses, shown: Sequence[int], q: Assignment) -> Child:
    """Take apart C, which q has reduced. A variable that q left open stays one of the child's."""
    forced, C = propagate(C)
    mentioned = set(varlist([q, forced, *C]))
    return Child(q, forced, [x for x in shown if x not in mentioned], components(C))


def _bundles(parts: list[list[Clause]]) -> list[list[Clause]]:
    step = MAX_HOLES_FOR_PARTS
    return [[clause for part in parts[i::step] for clause in part] for i in range(step)]
