"""Asks a graph every question, and compares each answer with the plain list of its solutions."""

import pickle
from collections import Counter
from itertools import product

from cofactor.answers.window import Window
from cofactor.api.solutions import Solutions
from cofactor.common.graph.segments import Segments
from support.graphs import found_in

from .nnf import nnf_solutions


def listed(formula, segments):
    return list(map(tuple, Solutions(formula, segments)))


def check_questions(answer, expected, rng):
    """Returns the number of segments that have solutions."""
    formula, segments, found = answer.formula, answer.segments(), found_in(answer)
    # Backwards first, so that each segment is reached by passing over those before it.
    backwards = [listed(formula, Segments.of(segments[n])) for n in range(len(segments))[::-1]]
    rows = list(map(tuple, found))
    assert rows == [row for segment in backwards[::-1] for row in segment]
    assert sorted(rows) == sorted(expected) and found.count == answer.count == len(rows)

    spans = [Window(shard=(part, 3)).span(len(rows)) for part in (3, 1, 2)]
    for start, size in spans:
        assert list(map(tuple, found[start : start + size])) == rows[start : start + size]
    assert found.marginals() == {v: sum(v in row for row in rows) for v in formula.shown}

    literals = [rng.choice([v, -v]) for v in rng.sample(formula.shown, min(2, len(formula.shown)))]
    wanted = [row for row in rows if set(literals) <= set(row)]
    assert sorted(map(tuple, found.given(literals))) == sorted(wanted)

    def completions(cube):
        return product(
            *([v] if v in cube else [-v] if -v in cube else [-v, v] for v in formula.shown)
        )

    assert sorted(row for cube in found.cubes() for row in completions(set(cube))) == sorted(rows)
    assert list(map(tuple, pickle.loads(pickle.dumps(found)))) == rows
    if formula.projection is None and formula.variables <= 12:
        text = []
        segments.export(text.append)
        assert nnf_solutions(b"".join(text).decode(), formula.shown) == sorted(rows)
    return sum(map(bool, backwards))


def chi_squared(found, draws_each, seed):
    """The statistic of a sample against the uniform distribution, and its degrees of freedom."""
    drawn = Counter(map(tuple, found.sample(draws_each * found.count, seed=seed)))
    rows = list(map(tuple, found))
    assert set(drawn) <= set(rows)
    return sum((drawn[row] - draws_each) ** 2 for row in rows) / draws_each, len(rows) - 1
