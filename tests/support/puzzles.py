"""Formulas that keep a cluster busy, with answers that need no SAT solver."""

from functools import cache
from itertools import combinations
from math import isqrt

from benchmarks import families

from .oracle import formula_of


@cache
def queens(n):
    return formula_of(n * n, families.queens(n).clauses)


@cache
def queens_solutions(n):
    """Sorted, and found by plain backtracking."""
    boards = [()]
    for rank in range(n):
        boards = [
            (*board, file)
            for board in boards
            for file in range(n)
            if all(abs(file - f) not in (0, rank - r) for r, f in enumerate(board))
        ]
    true = ({rank * n + file + 1 for rank, file in enumerate(board)} for board in boards)
    return sorted(tuple(v if v in on else -v for v in range(1, n * n + 1)) for on in true)


def is_peaceful(row):
    """Whether these literals place a queen on each rank, and none attacks another."""
    n = isqrt(len(row))
    squares = [divmod(literal - 1, n) for literal in row if literal > 0]
    lines = zip(*((r, f, r + f, r - f) for r, f in squares), strict=True)
    return len(squares) == n and all(len(set(line)) == n for line in lines)


def are_all_twelve_queens(rows):
    """By their published number, since plain backtracking takes long."""
    return len(set(rows)) == len(rows) == 14200 and all(map(is_peaceful, rows))


def endless():
    """It has 39 billion solutions that share almost nothing, and the first come at once."""
    return queens(20)


def pigeons(holes):
    places = [[p * holes + h + 1 for h in range(holes)] for p in range(holes + 1)]
    apart = [[-a[h], -b[h]] for a, b in combinations(places, 2) for h in range(holes)]
    return formula_of(holes * (holes + 1), places + apart)


def side_by_side(formula, copies):
    shifts = range(0, copies * formula.variables, formula.variables)
    clauses = [[x + s if x > 0 else x - s for x in c] for s in shifts for c in formula.clauses()]
    return formula_of(copies * formula.variables, clauses)


def satisfies(formula, row):
    true = set(row)
    return all(true.intersection(clause) for clause in formula.clauses())


def write_cnf(formula, path):
    clauses = [" ".join(map(str, [*clause, 0])) for clause in formula.clauses()]
    path.write_text("\n".join([f"p cnf {formula.variables} {len(clauses)}", *clauses, ""]))
    return path
