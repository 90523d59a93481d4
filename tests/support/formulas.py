"""Small random formulas with every kind of constraint, and their solutions by brute force."""

from dataclasses import replace

from .oracle import brute_force, formula_of


def random_formula(rng, most=8, constraints=True):
    variables = rng.randint(1, most)

    def literals(size):
        chosen = rng.sample(range(1, variables + 1), min(size, variables))
        return tuple(rng.choice((v, -v)) for v in chosen)

    clauses = [
        literals(rng.choice((1, 2, 2, 3, 3, 3, 4))) for _ in range(rng.randint(0, 2 * variables))
    ]
    shown = rng.sample(range(1, variables + 1), rng.randint(0, variables))
    formula = formula_of(variables, clauses, shown if rng.random() < 0.5 else None)
    if not constraints or rng.random() < 0.5:
        return formula
    return replace(
        formula,
        xors=tuple(literals(3) for _ in range(rng.randint(0, 1))),
        at_least=tuple((literals(5), rng.randint(1, 3)) for _ in range(rng.randint(0, 1))),
    )


def in_order(rows):
    """A row that comes twice shows."""
    return sorted(map(tuple, rows))


def solutions_of(formula):
    return in_order(brute_force(formula))
