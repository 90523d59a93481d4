"""Minimal and maximal solutions, by loop formulas and by listing, against independent oracles."""

import pickle
import random
from contextlib import closing
from dataclasses import replace
from itertools import islice

import pytest
from pysat.solvers import Minisat22

import cofactor
from cofactor.common.constraints.minimality import write_minimality
from support.cluster import SHORT_LEASE, Cluster
from support.formulas import in_order, random_formula, solutions_of
from support.oracle import formula_of
from support.processes import cofactor as command
from support.processes import rows
from support.puzzles import satisfies, write_cnf
from support.servers import RedisServer
from support.weights import total_weight, with_random_weights


def extremal(solutions, sign):
    sets = {row: {x for x in row if x * sign > 0} for row in solutions}
    return [row for row in solutions if not any(other < sets[row] for other in sets.values())]


def by_blocking(formula):
    """Shrinks a solution as far as it goes, and blocks all above it."""
    found, everything = [], [[v, -v] for v in range(1, formula.variables + 1)]
    with Minisat22(bootstrap_with=[*formula.clauses(), *everything]) as solver:
        while is_found := solver.solve():
            while is_found:
                model = solver.get_model()
                row = [model[v - 1] for v in formula.shown]
                solver.add_clause([-x for x in row if x > 0])
                is_found = solver.solve([x for x in row if x < 0])
            found.append(row)
    return in_order(found)


def tangled(seed, hidden=0):
    """A component with too many loops to write down, beside a pair and a free variable."""
    rng, size = random.Random(seed), 44
    clauses = [
        [rng.choice((v, -v)) for v in rng.sample(range(1, size + 1), 4)] for _ in range(8 * size)
    ]
    shown = range(hidden + 1, size + 4) if hidden else None
    formula = formula_of(size + 3, [*clauses, [size + 1, size + 2]], shown)
    _, left = write_minimality(replace(formula, extremal="minimal"), lambda: None)
    return formula if left else tangled(seed + 10, hidden)


@pytest.mark.parametrize(("kind", "sign"), [("minimal", 1), ("maximal", -1)])
def test_small_formulas(kind, sign):
    for seed in range(150):
        rng = random.Random(seed)
        formula, options = random_formula(rng), {kind: True, "workers": 1}
        if seed % 5 == 0:
            options["engine"] = "reference"
        truth = extremal(solutions_of(formula), sign)
        assert in_order(cofactor.solve(formula, **options)) == truth, seed
        assert cofactor.count(formula, **options) == len(truth), seed
        weighted = with_random_weights(formula, rng)
        assert cofactor.weighted_count(weighted, **options) == total_weight(weighted, truth), seed


@pytest.mark.parametrize(("seed", "hidden"), [(1, 0), (2, 0), (3, 6), (4, 12)])
def test_components_that_are_listed(seed, hidden):
    formula, options = tangled(seed, hidden), {"minimal": True, "workers": 1}
    truth = by_blocking(formula)
    assert len(truth) > 50
    assert in_order(cofactor.solve(formula, **options)) == truth
    assert in_order(cofactor.stream(formula, **options, memory=1 << 16)) == truth
    assert cofactor.count(formula, **options) == len(truth)
    weighted = with_random_weights(formula, random.Random(seed))
    assert cofactor.weighted_count(weighted, **options) == total_weight(weighted, truth)


def test_components_multiply():
    pairs = [[v, v + 1] for v in range(1, 100, 2)]
    assert cofactor.count(pairs, minimal=True) == 2**50
    one = tangled(1)
    shifted = [[x + 47 if x > 0 else x - 47 for x in clause] for clause in one.clauses()]
    count = cofactor.count([*one.clauses(), *shifted], minimal=True, workers=1)
    assert count == len(by_blocking(one)) ** 2


def test_an_endless_list_streams():
    rng = random.Random(0)
    clauses = [[rng.choice((v, -v)) for v in rng.sample(range(1, 201), 3)] for _ in range(450)]
    with cofactor.stream(clauses, minimal=True, variables=200, workers=1) as stream:
        found = in_order(islice(stream, 20))
    assert len(set(found)) == 20
    assert all(satisfies(formula_of(200, clauses), row) for row in found)
    with pytest.raises(cofactor.IncompleteError, match="at least"):
        cofactor.count(clauses, minimal=True, workers=1, timeout=0.3)


@pytest.mark.parametrize("hidden", [0, 6])
def test_several_workers(hidden, tmp_path):
    formula = tangled(3, hidden)
    (path := tmp_path / "f.cnf").write_text(cofactor.convert(formula))
    output = command("solve", path, "--minimal", "--workers", 2, "--task-budget", 40).stdout
    assert in_order(rows(output)) == by_blocking(formula)


def test_a_job_is_resumed_and_outlives_a_worker(tmp_path):
    formula = tangled(2)
    with closing(RedisServer()) as server, Cluster(server, tmp_path, None, SHORT_LEASE) as cluster:
        job = cluster.submit(formula, minimal=True, task_budget=5)
        cluster.work(3)
        cluster.run(job.cancel())
        assert cluster.status(job).tasks_open
        cluster.run(job.resume())
        doomed = cluster.start_workers()
        cluster.wait_until(job, lambda status: status.tasks_done > 5)
        doomed.kill()
        cluster.start_workers(2)
        assert cluster.solutions(job) == by_blocking(formula)


@pytest.mark.parametrize("formula", [formula_of(4, [[1, 2], [2, 3], [3, 4]]), tangled(1)])
def test_later_questions_are_of_the_minimal_solutions(formula, tmp_path):
    """To assume first, and to minimize then, would give others."""
    truth = by_blocking(formula)
    cofactor.solve(formula, minimal=True, workers=1).save(path := tmp_path / "saved.cofactor")
    found = pickle.loads(pickle.dumps(cofactor.load(path)))
    having = [row for row in truth if 2 in row]
    assert in_order(found.given([2])) == in_order(found.where("#2")) == having
    assert in_order(found.given([2]).project([1, 2, 3])) == in_order({row[:3] for row in having})
    assert cofactor.count(path, assume=[1, 2]) == sum(1 in row for row in having)
    assert set(in_order(found.cover(1))) <= set(truth)
    assert found.backbone() == sorted(set.intersection(*map(set, truth)), key=abs)
    assert truth[0] in found and [abs(x) for x in truth[0]] not in found
    assert cofactor.count(cofactor.convert(path), workers=1) == len(truth)


def test_what_cannot_be_asked_is_refused(tmp_path):
    path = write_cnf(formula_of(2, [[1, 2]]), tmp_path / "f.cnf")
    assert "contradict" in command("count", path, "--minimal", "--maximal", code=2).stderr
    assert "minimal" in command("verify", path, "-", "--minimal", input="", code=2).stderr
    with pytest.raises(cofactor.InputError, match="minimal"):
        cofactor.why(path, "#1", minimal=True)
