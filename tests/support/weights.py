"""Random weights, and what fractions over a set of solutions say of them."""

from dataclasses import replace
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from fractions import Fraction
from math import prod


def random_weight(rng, kind):
    if kind == "zero":
        return Fraction(rng.randint(0, 3), 2)
    if kind == "negative":
        return Fraction(rng.randint(-3, 3), rng.choice([1, 1, 3]))
    if kind in ("tiny", "huge"):
        return rng.randint(1, 99) * Fraction(10) ** (rng.randint(0, 90) * (kind == "huge" or -1))
    return Fraction(rng.randint(1, 10**8), 10**8)


def with_random_weights(formula, rng, negative=True):
    kinds = ["plain", "zero", "tiny", "huge", "equal", "none", *["negative"] * negative]
    kinds, weights = rng.sample(kinds, rng.randint(1, 4)), {}
    for variable in formula.shown:
        kind = rng.choice(kinds)
        true, false = random_weight(rng, kind), random_weight(rng, kind)
        if kind != "none" and (true or false or rng.random() < 0.1):
            weights[variable] = (true, true if kind == "equal" else false)
    return replace(formula, weights=weights)


def weight_of(formula, solution):
    factors = [formula.weights[abs(x)][x < 0] for x in solution if abs(x) in formula.weights]
    return Fraction(prod(w.numerator for w in factors), prod(w.denominator for w in factors))


def total_weight(formula, solutions):
    """Halves the set variable by variable, which spares most of the products."""

    def below(rows, place):
        if not rows or place == len(rows[0]):
            return len(rows)
        true, false = formula.weights.get(abs(rows[0][place]), (1, 1))
        yes, no = ([row for row in rows if (row[place] > 0) == side] for side in (True, False))
        return sum(w * below(part, place + 1) for w, part in ((true, yes), (false, no)) if part)

    return Fraction(below(list(solutions), 0))


def rounded(value, digits):
    """By the decimal module, which rounds a quotient half to even."""
    context = Context(prec=digits, Emax=MAX_EMAX, Emin=MIN_EMIN)
    return context.divide(Decimal(value.numerator), Decimal(value.denominator))


def write_weighted(formula):
    """As DIMACS text."""
    lines = [" ".join(map(str, [*clause, 0])) for clause in formula.clauses()]
    lines.insert(0, f"p cnf {formula.variables} {len(lines)}")
    for v, (true, false) in formula.weights.items():
        lines += [f"c p weight {v} {true} 0", f"c p weight {-v} {false} 0"]
    return "\n".join(lines) + "\n"
