"""Projected solutions that are completed, and samples in which none comes twice."""

import pickle
from collections import Counter
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cofactor
from cofactor.formats.input.load import load
from support import processes
from support.constraints import with_random_constraints
from support.oracle import brute_force
from support.strategies import formulas

CASE = Path(__file__).parents[1] / "cases/distinct-samples.cnf"


def projected(rows, formula):
    return sorted(tuple(row[v - 1] for v in formula.shown) for row in rows)


@settings(max_examples=150, derandomize=True, deadline=None, database=None)
@given(formulas(7), st.randoms(use_true_random=True))
def test_each_projected_solution_comes_once_and_whole(formula, rng):
    formula = with_random_constraints(formula, rng) if rng.random() < 0.4 else formula
    truth, whole = sorted(brute_force(formula)), brute_force(replace(formula, projection=None))
    found = cofactor.solve(formula, extend=True, workers=1)
    plain = cofactor.solve(formula, workers=1)
    table = [
        [v if x else -v for v, x in zip(found.variables, r, strict=True)] for r in found.to_numpy()
    ]
    for rows in (
        list(found),
        list(reversed(pickle.loads(pickle.dumps(found)))),
        table,
        list(cofactor.stream(formula, extend=True, workers=1)),
        plain.sample(len(truth), distinct=True, extend=True, seed=rng),
    ):
        assert projected(rows, formula) == truth
        assert set(map(tuple, rows)) <= whole
    row = tuple(rng.choice([-v, v]) for v in found.variables)
    assert (row in found) == (row in whole)


def test_the_commands_extend(tmp_path):
    formula, whole = load(CASE, project="2,5"), brute_force(load(CASE))
    cofactor.solve(formula).save(saved := tmp_path / "f.cofactor")
    for command in (
        ["solve", CASE, "--project", "2,5"],
        ["sample", CASE, "--project", "2,5", "-n", 4, "--distinct"],
        ["cover", CASE, "--project", "2,5"],
        ["results", saved],
    ):
        rows = processes.rows(processes.cofactor(*command, "--extend").stdout)
        assert projected(rows, formula) == sorted(brute_force(formula))
        assert set(rows) <= whole
    assert "--cubes" in processes.cofactor("solve", CASE, "--extend", "--cubes", code=2).stderr


@pytest.mark.parametrize("size", [2, 4])
def test_each_subset_is_as_likely(size):
    found = cofactor.solve([[1, 2]], variables=3)
    draws = [found.sample(size, distinct=True, seed=seed) for seed in range(3000)]
    subsets = Counter(frozenset(map(tuple, rows)) for rows in draws)
    assert len(subsets) == 15 and all(len(subset) == size for subset in subsets)
    assert sum((n - 200) ** 2 / 200 for n in subsets.values()) < 36  # chi-squared, 99.9%
    firsts = Counter(tuple(rows[0]) for rows in draws)
    assert sum((n - 500) ** 2 / 500 for n in firsts.values()) < 21


def test_more_than_there_are():
    truth = sorted(brute_force(load(CASE)))
    result = processes.cofactor("sample", CASE, "-n", 99, "--distinct")
    assert sorted(processes.rows(result.stdout)) == truth
    assert "warning: there are only 18 solutions" in result.stderr
    with pytest.warns(cofactor.InputWarning, match="only 18 solutions"):
        assert sorted(map(tuple, cofactor.solve(CASE).sample(99, distinct=True))) == truth


def test_distinct_ones_of_very_many():
    found = cofactor.solve([[1, 2]], variables=200)
    rows = found.sample(500, distinct=True, seed=1)
    assert len(set(map(tuple, rows))) == 500 and rows == found.sample(500, distinct=True, seed=1)
    assert all(row in found for row in rows)
