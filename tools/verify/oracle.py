"""The questions about a formula that `verify` puts to python-sat."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from itertools import chain

from pysat.solvers import Minisat22

from cofactor.common.formula import Formula

from .constraints import broken, plain_clauses

CONFLICTS_BETWEEN_SIGNALS = 10_000


class Oracle:
    def __init__(self, formula: Formula) -> None:
        self._formula = formula
        self._solver = Minisat22()
        self._encoding, self._last_variable = plain_clauses(formula)
        for clause in chain(formula.clauses(), self._encoding):
            self._solver.add_clause(clause)

    @cached_property
    def _clauses(self) -> list[set[int]]:
        clauses = map(set, chain(self._formula.clauses(), self._encoding))
        return [clause for clause in clauses if not any(-x in clause for x in clause)]

    def allows(self, row: list[int]) -> bool:
        return is_satisfiable(self._solver, row)

    def falsified(self, row: list[int]) -> str | None:
        """A constraint that the row breaks, or a clause in which it denies every literal."""
        if constraint := next(broken(self._formula, row), None):
            return f"the constraint {constraint}"
        denied = {-literal for literal in row}
        clause = next((sorted(c, key=abs) for c in self._clauses if c <= denied), None)
        return None if clause is None else f"the clause {' '.join(map(str, [*clause, 0]))}"

    def solution(self, within: list[int], outside: Iterable[list[int]]) -> list[int] | None:
        """A solution that has all literals of `within`, and lies in none of the cubes `outside`."""
        self._last_variable += 1
        switch = self._last_variable
        for cube in outside:
            self._solver.add_clause([-switch, *(-literal for literal in cube)])
        is_found = is_satisfiable(self._solver, [switch, *within])
        solution = _model(self._solver, self._formula.shown) if is_found else None
        self._solver.add_clause([-switch])
        return solution

    def false_point(self, cube: list[int]) -> list[int] | None:
        """A point of the cube, over the shown variables, that is no solution.

        Each point that is one gives values for the hidden variables. They serve many more points,
        which are then ruled out together.
        """
        fixed = set(cube)
        opened = [v for v in self._formula.shown if v not in fixed and -v not in fixed]
        varying = {*opened, *(-v for v in opened)}
        clauses = [clause for clause in self._clauses if fixed.isdisjoint(clause)]
        if not clauses:
            return None
        with Minisat22() as untried:
            while is_satisfiable(untried, []):
                point = sorted([*cube, *_model(untried, opened)], key=abs)
                if not self.allows(point):
                    return point
                true = set(self._solver.get_model())
                needed = {min(c & true) for c in clauses if c & true <= varying}
                untried.add_clause([-literal for literal in needed])
        return None


def is_satisfiable(
    solver: Minisat22, assumptions: list[int], check: Callable[[], None] = lambda: None
) -> bool:
    """In slices, because a plain `solve` breaks Python's handling of Ctrl-C."""
    while True:
        check()
        solver.conf_budget(CONFLICTS_BETWEEN_SIGNALS)
        if (answer := solver.solve_limited(assumptions, expect_interrupt=True)) is not None:
            return bool(answer)


def _model(solver: Minisat22, variables: Sequence[int]) -> list[int]:
    model = solver.get_model()  # It ends at the highest variable that the solver has seen.
    return [v if v <= len(model) and model[v - 1] > 0 else -v for v in variables]
