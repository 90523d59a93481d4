"""Two ways to find all solutions that share no code with the engines."""

from array import array
from itertools import product
from operator import neg

from pysat.solvers import Solver

from cofactor.common.formula import Formula


def formula_of(variables, clauses, projection=None):
    literals = array("i", [literal for clause in clauses for literal in (*clause, 0)])
    return Formula(variables, literals, None if projection is None else tuple(sorted(projection)))


def brute_force(formula):
    """The set of solutions, each a tuple of literals over the shown variables."""
    clauses = list(formula.clauses())
    rows = product(*((-v, v) for v in range(1, formula.variables + 1)))
    return {
        tuple(row[v - 1] for v in formula.shown)
        for row in rows
        if all(any(row[abs(literal) - 1] == literal for literal in clause) for clause in clauses)
        and all(sum(x in row for x in xor) % 2 for xor in formula.xors)
        and all(sum(x in row for x in literals) >= k for literals, k in formula.at_least)
        and all(sum(w for w, x in terms if x in row) >= k for terms, k in formula.sums)
    }


def blocking_clauses(formula, most=None):
    """The same set from a loop over a SAT solver, for formulas too wide for brute force.

    None if there are more than `most`.
    """
    assert formula.is_plain
    found, places = set(), [v - 1 for v in formula.shown]
    with Solver(name="minisat22") as solver:
        for clause in formula.clauses():
            solver.add_clause(clause)
        while solver.solve():
            if len(found) == most:
                return None
            model = solver.get_model()
            model += range(-len(model) - 1, -formula.variables - 1, -1)  # those in no clause
            row = tuple(map(model.__getitem__, places))
            found.add(row)
            solver.add_clause(list(map(neg, row)))
    return found
