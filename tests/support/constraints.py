"""Random XOR and cardinality constraints, of the awkward kinds too."""

from cofactor.formats.input.load import load


def random_literals(variables, rng):
    """They may be none, and may repeat or oppose each other."""
    size = rng.choice([0, *[rng.randint(1, 12)] * 30]) if variables else 0
    if rng.random() < 0.5:
        chosen = rng.sample(range(1, variables + 1), min(size, variables))
    else:
        chosen = rng.choices(range(1, variables + 1), k=size)
    signs = rng.choice([[1], [-1], [1, -1]])
    return [v * rng.choice(signs) for v in chosen]


def random_constraints(variables, rng):
    """As arguments of `solve`. A bound may be impossible, or say nothing."""
    xors = [random_literals(variables, rng) for _ in range(rng.choice([0, 0, 1, 2, 4]))]
    at_least, at_most = [], []
    for _ in range(rng.choice([0, 1, 1, 2])):
        literals = random_literals(variables, rng)
        low, high = sorted(rng.randint(-1, len(literals) + 1) for _ in range(2))
        at_least += [(literals, low)] * (rng.random() < 0.7)
        at_most += [(literals, high)] * (rng.random() < 0.7)
    return {"xors": xors, "at_least": at_least, "at_most": at_most}


def with_random_constraints(formula, rng):
    return load(formula, **random_constraints(formula.variables, rng))
