"""Every question of a graph that has a completion or recipes, against the solutions one by one."""

import pickle
import random
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from functools import cache

import pytest

import cofactor
from benchmarks import families
from cofactor.answers.answer import Answer
from cofactor.api.solutions import Solutions
from cofactor.common.tasks import FAST
from cofactor.common.weights.weighting import Weighting
from cofactor.kernel import search
from support.nnf import nnf_solutions
from support.oracle import blocking_clauses, brute_force, formula_of
from support.processes import cofactor as command
from support.weights import weight_of
from tests.kernel.differential import fragments

HARD = {"explicit_first": False, "trial_ticks": 1, "trivial_cost": 0, "lookahead_variables": 0}
"""So that the planner takes a small formula for a hard one."""
DIAGRAMS = {
    "first_round": 0,
    "planning_share": 0,
    "longest_round": 2,
    "diagram_lead": 1e-9,
    "useful_narrowness": 0,
}
DIAGRAMS |= {"sweep_variables": 0, "narrow_leaves": False}


def circuit(rng, inputs=7, gates=14):
    """Its gates are ands, parities and copies, and a few clauses constrain them."""
    clauses = []
    for out in range(inputs + 1, inputs + gates + 1):
        a, b = (rng.choice([v, -v]) for v in rng.sample(range(1, out), 2))
        clauses += rng.choice(
            [
                [[-out, a], [-out, b], [out, -a, -b]],
                [[-a, -b, -out], [a, b, -out], [a, -b, out], [-a, b, out]],
                [[-out, a], [out, -a]],
            ]
        )
    every = range(1, inputs + gates + 1)
    clauses += [[rng.choice([v, -v]) for v in rng.sample(every, 3)] for _ in range(4)]
    return formula_of(inputs + gates, clauses)


def projected_circuit(rng):
    return replace(circuit(rng, 8, 18), projection=tuple(sorted(rng.sample(range(1, 27), 14))))


def sparse(rng):
    clauses = [[rng.choice([v, -v]) for v in rng.sample(range(1, 12), 3)] for _ in range(18)]
    return formula_of(11, clauses, range(1, rng.choice([10, 12])))


KINDS = {
    "completion": (circuit, search.Strategy.CHECKED, {}),
    "projected completion": (projected_circuit, search.Strategy.CHECKED, {}),
    "narrow recipes": (sparse, search.Strategy.CHECKED, {"listing_n0": 2, "narrow_vectors": 60}),
    "diagrams": (sparse, search.Strategy.AUTOMATIC, DIAGRAMS),
    "diagrams and completion": (circuit, search.Strategy.AUTOMATIC, DIAGRAMS),
}
cases = pytest.mark.parametrize("seed", range(3))
kinds = pytest.mark.parametrize("kind", KINDS)


@cache
def graph(kind, seed):
    """The first formula of its kind whose graph is what the name says."""
    make, strategy, tuning = KINDS[kind]
    rng = random.Random(seed)
    for _ in range(200):
        formula, settings, events = make(rng), search.Settings(), Counter()
        settings.strategy = strategy
        settings.tune(**HARD, **tuning)
        answer = Answer(formula)
        for fragment in fragments(rng, search, formula, settings, events):
            answer.add(fragment)
        has = {
            "completion": answer.segments().dropped,
            "narrow": events["narrow_recipes"],
            "diagrams": events["diagram_recipes"],
        }
        if 20 < answer.count < 200 and all(has[word] for word in has if word in kind):
            return formula, answer, sorted(blocking_clauses(formula, 200))
    raise AssertionError(f"no graph has {kind}")


def solutions(kind, seed):
    """A new object each time, which knows of no second search."""
    formula, answer, rows = graph(kind, seed)
    return Solutions(formula, answer.segments().map(lambda dag: dag)), formula, rows


def odds_for(variables, seed):
    rng = random.Random(seed)
    return {v: (Fraction(rng.randint(2, 5), 7), Fraction(rng.randint(3, 4), 5)) for v in variables}


def as_mapping(pairs):
    return {x: pair[x < 0] for v, pair in pairs.items() for x in (v, -v)}


def assert_in_proportion(drawn, weights):
    due = {row: drawn.total() * weight / sum(weights.values()) for row, weight in weights.items()}
    assert drawn.keys() <= due.keys()
    chi_squared, freedom = sum((drawn[row] - n) ** 2 / n for row, n in due.items()), len(due) - 1
    assert chi_squared < freedom + 4 * (2 * freedom) ** 0.5


@kinds
@cases
def test_rows_ranks_and_membership(kind, seed, tmp_path):
    found, _, rows = solutions(kind, seed)
    listed = list(found)
    assert sorted(map(tuple, listed)) == rows
    assert [found[rank] for rank in range(len(rows))] == listed
    assert found.to_numpy().tolist() == [[x > 0 for x in row] for row in listed]
    for row in listed[:5]:
        others = [(*row[:i], -row[i], *row[i + 1 :]) for i in range(len(row))]
        assert row in found and [x in found for x in others] == [x in rows for x in others]
    found.save(tmp_path / "saved")
    assert (
        list(cofactor.load(tmp_path / "saved")) == list(pickle.loads(pickle.dumps(found))) == listed
    )


@kinds
@cases
def test_marginals_and_conditions(kind, seed, monkeypatch):
    found, formula, rows = solutions(kind, seed)
    for v in formula.shown:
        assert sorted(map(tuple, found.given([-v]))) == [row for row in rows if -v in row]
    expected = {v: sum(v in row for row in rows) for v in formula.shown}
    assert found.marginals() == expected and not found._segments.in_detail
    monkeypatch.setattr("cofactor.common.defaults.MOST_LITERALS_TO_ADD_UP", 0)
    assert found.marginals() == expected
    assert bool(found._segments.in_detail) == bool(found._segments.dropped)
    assert [found.given([v]).count for v in formula.shown] == list(expected.values())


@kinds
def test_cubes_and_the_export(kind, tmp_path):
    found, formula, rows = solutions(kind, 0)
    covered = [row for cube in found.cubes() for row in rows if set(cube).issubset(row)]
    assert sorted(covered) == rows
    assert sum(2 ** (len(formula.shown) - len(cube)) for cube in found.cubes()) == len(rows)
    found.export(tmp_path / "out.nnf")
    exported = nnf_solutions((tmp_path / "out.nnf").read_text(), formula.shown)
    assert exported == rows


@kinds
@cases
@pytest.mark.parametrize("on_dropped", [False, True])
def test_weights_and_costs(kind, seed, on_dropped):
    found, formula, rows = solutions(kind, seed)
    variables = [v for v in formula.shown if on_dropped or v not in found._segments.dropped]
    pairs = odds_for(variables[seed % 2 :: 1 + seed % 2], seed)
    weights = {row: weight_of(replace(formula, weights=pairs), row) for row in rows}
    total, given = sum(weights.values()), as_mapping(pairs)
    assert found.weight(given) == total
    assert float(found.weight(given, digits=15)) == pytest.approx(float(total), rel=1e-14)
    ranked = found.best(len(rows) + 1, weights=given)
    assert [weight for _, weight in ranked] == sorted(weights.values(), reverse=True)
    assert {tuple(row): weight for row, weight in ranked} == weights
    costs = {v: v * 7 % 5 - 2 for v in variables}
    prices = {row: sum(costs.get(x, 0) for x in row) for row in rows}
    ranked = found.best(len(rows), costs=costs)
    assert [price for _, price in ranked] == sorted(prices.values())
    assert {tuple(row): price for row, price in ranked} == prices
    assert on_dropped or not found._segments.in_detail
    shares = {v: sum(w for row, w in weights.items() if v in row) / total for v in formula.shown}
    assert found.marginals(given) == shares
    rounded = found.marginals(given, digits=12)
    assert [float(x) for x in rounded.values()] == pytest.approx([*map(float, shares.values())])


@kinds
def test_samples_are_uniform_or_in_proportion(kind):
    found, formula, rows = solutions(kind, 1)
    assert_in_proportion(Counter(map(tuple, found.sample(4000, seed=1))), dict.fromkeys(rows, 1))
    assert sorted(map(tuple, found.sample(len(rows), distinct=True, seed=1))) == rows
    held = [v for v in formula.shown if v not in found._segments.dropped]
    formula = replace(formula, weights=odds_for(held[:6], 1))
    weights = {row: weight_of(formula, row) for row in rows}
    drawn = found.sample(4000, seed=2, weights=as_mapping(formula.weights))
    assert_in_proportion(Counter(map(tuple, drawn)), weights)
    exact = found._segments[0].weighted_samples([3], Weighting(formula).at(FAST), margin=1)
    assert_in_proportion(Counter(tuple(exact.lists(1)[0]) for _ in range(4000)), weights)


def long_xors(rng, variables, rows):
    return [
        [rng.choice([v, -v]) for v in rng.sample(range(1, variables + 1), variables // 2)]
        for _ in range(rows)
    ]


def test_long_xors_are_sampled_and_listed():
    xors = long_xors(random.Random(1), 120, 114)
    found = cofactor.solve([], xors=xors)
    rows = [set(row) for row in found]
    assert len({frozenset(row) for row in rows}) == found.count == 2**6
    assert all(len(row.intersection(xor)) % 2 for row in rows for xor in xors)
    drawn = Counter(map(frozenset, found.sample(3000, seed=1)))
    assert_in_proportion(drawn, dict.fromkeys(map(frozenset, rows), 1))
    assert found.marginals() == {v: sum(v in row for row in rows) for v in range(1, 121)}
    xors = long_xors(random.Random(2), 300, 150)
    found = cofactor.solve([[1, 2], [-2, 3]], xors=xors)
    marginals = found.marginals()
    assert [marginals[v] for v in (1, 300)] == [found.given([v]).count for v in (1, 300)]
    for row in found.sample(5, seed=1):
        assert all(len(set(row).intersection(xor)) % 2 for xor in xors)
        assert {1, 2} & set(row) and {-2, 3} & set(row)


def test_a_job_with_a_completion_is_split_archived_and_sharded(cluster, tmp_path):
    ring = [[v, -(v % 10 + 1), (v + 3) % 10 + 1] for v in range(1, 11)]
    xors = [[1, 3, 5, 7, 11], [2, -4, 6, 11, 12]]
    formula = replace(formula_of(12, ring), xors=tuple(map(tuple, xors)))
    job = cluster.submit(formula, n0=2, task_budget=2, archive=tmp_path / "archive")
    cluster.work(10**9)
    found = cofactor.load(url := tmp_path / "archive" / job.id)
    assert cluster.status(job).tasks_done > 3 and found._segments.dropped == {11, 12}
    assert sorted(map(tuple, found)) == sorted(brute_force(formula))
    assert found.marginals() == {v: sum(v in row for row in found) for v in formula.shown}
    lines = [
        line
        for part in (1, 2, 3)
        for line in command(
            "results", url, "--shard", f"{part}/3", "--format", "bits"
        ).stdout.split()
    ]
    assert lines == ["".join("01"[x > 0] for x in row) for row in found]
    cubes = command("results", url, "--cubes", "--format", "bits")
    assert sum(2 ** line.count("-") for line in cubes.stdout.split()) == found.count
    assert "searching again" in cubes.stderr
    assumed = command("count", url, "--assume", "11")
    assert int(assumed.stdout) == sum(11 in row for row in found)


def test_a_formula_that_only_diagrams_count_is_sampled():
    instance = families.shuffled(families.bounded_words(16, 16), 2)
    found = cofactor.solve(instance.clauses, workers=1)
    assert found.count == instance.count and not found._segments.is_explicit
    rows = [*found.sample(20, seed=1), *found[found.count // 3 : found.count // 3 + 20]]
    assert len(set(map(tuple, rows))) == 40
    assert all(not set(row).isdisjoint(clause) for row in rows for clause in instance.clauses)


def test_more_detail_can_be_asked_for_at_once():
    xors = [[1, 2, 3, 4]]
    assert cofactor.solve([], xors=xors)._segments.dropped == {4}
    assert cofactor.solve([], xors=xors, detail="explicit")._segments.is_explicit
    with pytest.raises(cofactor.InputError, match="unknown detail"):
        cofactor.solve([[1]], detail="all")
