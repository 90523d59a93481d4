"""Covers, judged by brute force and by python-sat."""

import random
import re
from itertools import combinations, count
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cofactor
from benchmarks.coverage import check_cover
from cofactor.common.deadline import NEVER
from cofactor.formats.input.load import load
from cofactor.tools.cover import Covering
from support import processes
from support.constraints import with_random_constraints
from support.oracle import brute_force, formula_of
from support.puzzles import satisfies, write_cnf
from support.strategies import formulas

EXAMPLES = Path(__file__).parents[2] / "examples"
BICYCLE = EXAMPLES / "bicycle.cnf"


def held(rows, t):
    return {some for row in rows for some in combinations(row, min(t, len(row)))}


def random_3sat(variables, clauses, seed):
    rng = random.Random(seed)
    picks = (rng.sample(range(1, variables + 1), 3) for _ in range(clauses))
    return formula_of(variables, [[rng.choice([-v, v]) for v in pick] for pick in picks])


@settings(max_examples=250, derandomize=True, deadline=None, database=None)
@given(formulas(7), st.sampled_from([1, 2, 2, 2, 3, 9]), st.randoms(use_true_random=True))
def test_against_brute_force(formula, t, rng):
    formula = with_random_constraints(formula, rng) if rng.random() < 0.4 else formula
    truth = brute_force(formula)
    rows = list(map(tuple, cofactor.cover(formula, t, seed=rng)))
    assert len(set(rows)) == len(rows) and set(rows) <= truth
    assert held(rows, t) == held(truth, t)


@pytest.mark.parametrize(
    ("formula", "t"),
    [
        (load(EXAMPLES / "queens-8.cnf"), 2),
        (random_3sat(100, 400, 1), 2),
        (random_3sat(800, 900, 2), 2),
        (random_3sat(30, 90, 3), 3),
    ],
    ids=["queens", "hard", "wide", "triples"],
)
def test_against_python_sat(formula, t):
    covering, pulses = Covering(formula, t, None, False, NEVER), count()

    def cut_the_shrinking_short():
        if covering.is_complete and next(pulses) > 10:
            raise cofactor.IncompleteError

    covering.run(cut_the_shrinking_short)
    rows = list(map(covering.row, range(covering.size)))
    total = check_cover(formula, rows, t)
    assert total > 0
    assert f"{len(rows)} rows hold all {total} possible combinations of {t}" in covering.summary()


def test_the_check_notices_a_missing_row():
    with pytest.raises(AssertionError, match="missing"):
        check_cover(load(BICYCLE), cofactor.cover(BICYCLE)[1:], 2)


@pytest.mark.parametrize(("variables", "t", "size"), [(10, 2, 6), (35, 2, 8), (4, 3, 8), (9, 1, 2)])
def test_free_variables_get_the_known_optimum(variables, t, size):
    assert len(cofactor.cover([], t, variables=variables)) == size


def test_a_seed_repeats():
    assert cofactor.cover(BICYCLE, seed=5) == cofactor.cover(BICYCLE, seed=5)
    assert cofactor.cover(BICYCLE, seed=5) != cofactor.cover(BICYCLE) == cofactor.cover(BICYCLE)


def test_projection_assumptions_and_extension():
    options = {"project": "2-4,Rack", "assume": "Motor"}
    truth = brute_force(load(BICYCLE, **options))
    assert held(cofactor.cover(BICYCLE, **options), 2) == held(truth, 2)
    whole = cofactor.cover(BICYCLE, extend=True, **options)
    assert all(len(row) == 16 and satisfies(load(BICYCLE, assume="Motor"), row) for row in whole)
    assert held([[row[v - 1] for v in (2, 3, 4, 13)] for row in whole], 2) == held(truth, 2)


def test_a_cover_of_what_is_given(tmp_path):
    found = cofactor.solve(BICYCLE).given("Motor")
    found.save(saved := tmp_path / "f.cofactor")
    printed = processes.rows(processes.cofactor("cover", saved).stdout)
    for rows in (found.cover(2), cofactor.cover(saved), printed):
        assert held(rows, 2) == held(found, 2)


def test_a_cover_of_a_job_with_names(home):
    job = processes.cofactor("submit", BICYCLE).stdout.strip()
    text = processes.cofactor(
        "cover", job, "--assume", "Motor", "--format", "csv", "--names"
    ).stdout
    assert text.startswith("Bicycle,")
    verdict = processes.cofactor(
        "verify", BICYCLE, "-", "--assume", "Motor", "--partial", input=text
    )
    assert verdict.stdout.startswith(f"right: {len(text.splitlines()) - 1} solutions")


def test_time_runs_out(tmp_path):
    formula = random_3sat(3000, 3000, 1)
    path = write_cnf(formula, tmp_path / "f.cnf")
    result = processes.cofactor("cover", path, "-t", 3, "--timeout", 1, code=3)
    assert re.search(r"partial: time ran out; \d+ rows? holds? about [\d.]+% of", result.stderr)
    assert all(satisfies(formula, row) for row in processes.rows(result.stdout))
    with pytest.raises(cofactor.IncompleteError, match="time ran out"):
        cofactor.cover(formula, 3, timeout=0.1)


def test_no_solution():
    result = processes.cofactor("cover", "-", input="p cnf 1 2\n1 0\n-1 0")
    assert result.stdout.startswith("s UNSATISFIABLE") and "no solution" in result.stderr


@pytest.mark.parametrize(("t", "error"), [(0, "from 1 up"), (2.0, "from 1 up"), (6, "lower t")])
def test_a_bad_strength(t, error):
    with pytest.raises(cofactor.InputError, match=error):
        cofactor.cover([], t, variables=1000)
