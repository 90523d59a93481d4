"""A cover that begins with given rows."""

import random
from itertools import combinations
from pathlib import Path

import pytest

import cofactor
from support.formulas import in_order, random_formula, solutions_of
from support.processes import cofactor as command

BICYCLE = Path(__file__).parents[2] / "examples" / "bicycle.cnf"


def held(rows, t):
    return {one for row in rows for one in combinations(row, min(t, len(row)))}


def test_given_rows_stay_and_each_new_one_is_needed():
    for seed in range(60):
        rng = random.Random(seed)
        formula, t = random_formula(rng, 6), rng.randint(1, 3)
        truth = solutions_of(formula)
        start = [list(row) for row in rng.sample(truth, min(len(truth), rng.randint(1, 5)))]
        found = cofactor.cover(formula, t, start=start)
        assert found[: len(start)] == start, seed
        assert set(in_order(found)) <= set(truth) and held(found, t) == held(truth, t), seed
        assert cofactor.cover(formula, t, start=found) == found, seed
        for new in range(len(start), len(found)):
            assert held(found[:new] + found[new + 1 :], t) != held(truth, t), seed


def test_the_command_says_how_much_the_rows_hold(tmp_path):
    path, options = tmp_path / "rows.csv", ("--format", "csv", "--names")
    command("sample", BICYCLE, "-n", 3, "--seed", 1, *options, "-o", path)
    result = command("cover", BICYCLE, "--from", path, *options)
    assert result.stdout.startswith(path.read_text())
    given = cofactor.solve(BICYCLE).sample(3, seed=1)
    assert f"the 3 given held {len(held(given, 2))} " in result.stderr


@pytest.mark.parametrize(
    ("row", "message"), [([-1, -2], "row 2: .* no solution"), ([1], "row 2: .* no value")]
)
def test_a_bad_row_is_refused(row, message):
    with pytest.raises(cofactor.InputError, match=message):
        cofactor.cover([[1, 2]], start=[[1, 2], row])
