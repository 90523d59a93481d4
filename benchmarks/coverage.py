"""Judges a cover with python-sat. It shares no code with `cover`."""

from itertools import combinations, product

from pysat.solvers import Solver


def check_cover(formula, rows, t):
    """The number of combinations that the rows hold. Asserts that no other is possible."""
    assert formula.is_plain
    shown = list(formula.shown)
    holders = dict.fromkeys([*shown, *(-v for v in shown)], 0)
    with Solver(name="minisat22", bootstrap_with=formula.clauses()) as solver:
        for i, row in enumerate(rows):
            assert list(map(abs, row)) == shown and solver.solve(row), f"no solution: {row}"
            for literal in row:
                holders[literal] |= 1 << i
        absent = [literal for literal, held in holders.items() if not held]
        assert not any(solver.solve([literal]) for literal in absent), "a literal is missing"

        total = 0
        for variables in combinations(range(len(shown)), t - 1):
            later = shown[variables[-1] + 1 :] if variables else shown
            lasts = [x for v in later for x in (v, -v) if holders[x]]
            for prefix in product(*((shown[i], -shown[i]) for i in variables)):
                held = -1
                for literal in prefix:
                    held &= holders[literal]
                missing = [x for x in lasts if not held & holders[x]]
                total += len(lasts) - len(missing)
                if missing and solver.solve(prefix):
                    refuted = {-x for x in solver.propagate(prefix)[1]}
                    for last in set(missing) - refuted:
                        assert not solver.solve([*prefix, last]), f"missing: {[*prefix, last]}"
    return total
