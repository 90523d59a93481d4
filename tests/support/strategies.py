"""Random formulas for property tests."""

from hypothesis import strategies as st

from support.oracle import formula_of


@st.composite
def formulas(draw, max_variables=9):
    """Mostly satisfiable, with repeated literals, tautologies, free variables and projections."""
    n = draw(st.integers(0, max_variables))
    rng = draw(st.randoms(use_true_random=True))
    sizes = rng.choices(range(5), [1, 10, 60, 90, 30], k=rng.randint(0, 2 * n + 1))
    clauses = [
        [rng.choice([-1, 1]) * rng.randint(1, n) for _ in range(k if n else 0)] for k in sizes
    ]
    projection = rng.sample(range(1, n + 1), rng.randint(0, n)) if draw(st.booleans()) else None
    return formula_of(n, clauses, projection)
