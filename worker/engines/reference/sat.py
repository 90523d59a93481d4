"""The questions that go to python-sat. A long one yields now and then, so that it can pause."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable, Sequence

from pysat.solvers import Minisat22

from cofactor.common.algebra.cnf import Clauses, varlist

CONFLICTS_BETWEEN_PAUSES = 2000
PROPAGATIONS_BETWEEN_PAUSES = 500_000

MAX_LEAF_ROWS = 4096
"""Each row costs a SAT call, so a leaf with more of them is better split."""

Stop = Callable[[], bool]
"""Tells whether the task is being handed back."""


class Solver:
    """MiniSat on renumbered variables: its memory follows the highest number it is given."""

    def __init__(self, C: Clauses) -> None:
        self._inner: dict[int, int] = {}
        for number, x in enumerate(varlist(C), 1):
            self._inner[x], self._inner[-x] = number, -number
        self._solver = Minisat22()
        for clause in C:
            self.add(clause)

    def add(self, clause: Iterable[int]) -> None:
        self._solver.add_clause([self._inner[literal] for literal in clause])

    def allows(self, q: Iterable[int]) -> bool:
        """Whether a solution extends q. It does not pause, so it is only for small formulas."""
        return bool(self._solve([self._inner[x] for x in q if x in self._inner]))

    def satisfiable(self, stop: Stop) -> Generator[None, None, bool | None]:
        """None if it was stopped first."""
        while not stop():
            self._solver.conf_budget(CONFLICTS_BETWEEN_PAUSES)
            self._solver.prop_budget(PROPAGATIONS_BETWEEN_PAUSES)
            if (answer := self._solve([])) is not None:
                return answer
            yield
        return None

    def solution(self, X: Sequence[int]) -> list[int]:
        model = self._solver.get_model()
        return [x if model[self._inner[x] - 1] > 0 else -x for x in X]

    def _solve(self, assumptions: list[int]) -> bool | None:
        # Only this call releases the GIL and leaves the handler of SIGINT alone.
        answer: bool | None = self._solver.solve_limited(assumptions, expect_interrupt=True)
        return answer


def all_solutions(
    C: Clauses, X: Sequence[int], stop: Stop
) -> Generator[None, None, list[int] | None]:
    """The solutions over X, as rows whose bit i is X[i]. None if stopped, or if too many."""
    solver = Solver(C)
    rows: list[int] = []
    while len(rows) <= MAX_LEAF_ROWS:
        found = yield from solver.satisfiable(stop)
        if not found:
            return None if found is None else rows
        solution = solver.solution(X)
        rows.append(sum(1 << i for i, literal in enumerate(solution) if literal > 0))
        solver.add(-literal for literal in solution)
        yield
    return None
