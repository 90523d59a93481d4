"""Long lists whose solutions share little, which the kernel walks in a way of its own."""

import random
from itertools import pairwise

import pytest

from cofactor.common.tasks import ROOT
from cofactor.kernel.search import Builder
from cofactor.worker.engines.contract import unpack
from support.graphs import found_in, link
from support.oracle import formula_of


def tree(builder, rng, variables, size):
    """A node of about `size` solutions, and their true variables in the order of the list."""
    if size == 1:
        true = set(rng.sample(variables, rng.choice([0, 1, 4, 5, 9])))
        return builder.conjunction([v if v in true else -v for v in variables], [], []), [true]
    if size <= 12 and rng.random() < 0.2:
        own, rest, rows = variables[:4], variables[4:], sorted(rng.sample(range(16), size))
        fixed, (true,) = tree(builder, rng, rest, 1)
        literals, parts = rng.choice([([], [fixed]), ([v if v in true else -v for v in rest], [])])
        sets = [true | {v for i, v in enumerate(own) if row >> i & 1} for row in rows]
        return builder.conjunction(literals, [], [*parts, builder.leaf(own, rows)]), sets
    a, b = variables[:2]
    if size <= 12 and rng.random() < 0.1:
        node, sets = tree(builder, rng, variables[1:], size // 2)
        return builder.conjunction([], [a], [node]), [s | on for s in sets for on in (set(), {a})]
    terms = rng.sample([[a, b], [a, -b], [-a, b], [-a, -b]], min(size, rng.choice([2, 2, 3])))
    cuts = [size * i // len(terms) for i in range(len(terms) + 1)]
    branches, sets = [], []
    for term, (low, high) in zip(terms, pairwise(cuts), strict=True):
        node, below = tree(builder, rng, variables[2:], high - low)
        branches.append(builder.conjunction(term, [], [node]))
        sets += [true | {v for v in term if v > 0} for true in below]
    return builder.disjunction(branches), sets


@pytest.mark.parametrize("width", [64, 65, 192, 256, 320, 384, 448, 512, 513])
def test_a_tree_is_listed_in_its_order(width):
    """Its 8,000 rows outlast the trial that chooses the walk. Every width has its own code."""
    builder, rng = Builder(keeps_trace=True), random.Random(width)
    used = rng.sample([*rng.sample(range(2, width), 42), 1, width], 44)
    node, expected = tree(builder, rng, used, 8000)
    root = builder.conjunction([-v for v in range(1, width + 1) if v not in used], [], [node])
    fragment, _ = unpack(builder.finish(root), ROOT, "a")
    found = found_in(link(formula_of(width, []), [fragment]))
    assert [set((row.nonzero()[0] + 1).tolist()) for row in found.to_numpy()] == expected
