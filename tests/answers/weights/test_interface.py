"""Weights through the commands, the Python interface, the queue and stored answers."""

import json
import pickle
import random
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction as F
from pathlib import Path

import pytest
from pysat.formula import CNF

import cofactor
from cofactor.common.weights.interval import Interval
from support.oracle import formula_of
from support.processes import cofactor as command
from support.puzzles import queens, queens_solutions
from support.weights import rounded, total_weight, write_weighted

LAWN = Path(__file__).parents[3] / "examples" / "lawn.cnf"
WET = F("0.2") * F("0.9") * F("0.8") + F("0.8") * F("0.1") * F("0.9") + F("0.02") * F("0.99")


def weighted_queens(n):
    rng = random.Random(n)
    pairs = {v: (F(rng.randint(1, 10**9), 10**9), F(1, 3)) for v in range(1, n * n + 1)}
    formula = replace(queens(n), weights=pairs)
    return formula, total_weight(formula, queens_solutions(n))


@pytest.mark.parametrize(
    ("value", "digits", "text"),
    [
        ("1200", 2, "1200"),
        ("-2/3", 3, "-0.667"),
        ("0.99996", 4, "1"),
        ("2.5", 1, "2"),
        ("0.000001", 20, "0.000001"),
        ("1.5e-7", 20, "1.5e-7"),
        ("1e21", 20, "1e+21"),
        ("1e21", 30, "1" + "0" * 21),
        ("-0.75", None, "-3/4"),
    ],
)
def test_how_a_value_is_spelled(value, digits, text):
    assert Interval.of(F(value)).text(digits) == text


def test_a_tiny_count_keeps_its_digits():
    pairs = dict.fromkeys(range(1, 5001), (F(1, 30), F(2, 30)))
    text = write_weighted(replace(formula_of(5000, []), weights=pairs))
    assert command("count", "-", "--format", "mc", input=text).stdout.splitlines() == [
        "s SATISFIABLE",
        "c s type wmc",
        "c s log10-estimate -5000",
        "c s exact arb float 1e-5000",
    ]


def test_a_negative_count_in_the_competitions_format():
    text = "p cnf 2 0\nc p show 1 0\nc p weight 1 -0.11 0\nc p weight -1 0.1 0\n"
    lines = command("count", "-", "--format", "mc", "--exact", input=text).stdout.splitlines()
    assert lines[1:] == ["c s type pwmc", "c s neglog10-estimate -2", "c s exact arb frac -1/100"]
    for question in ("marginals", "sample", "best"):
        assert "negative weight" in command(question, "-", input=text, code=2).stderr


def test_python():
    assert cofactor.weighted_count(LAWN, assume=["Wet"]) == WET
    assert cofactor.weighted_count(CNF(from_file=LAWN), assume=["Wet"]) == WET
    assert cofactor.weighted_count([[1, 2]], {1: "0.3", -2: 0.1}) == 1 - F(7, 100)
    assert cofactor.weighted_count([[1, 2]], xors=[[1, 2]], weights={1: F(1, 3)}) == 1
    assert cofactor.weighted_count(LAWN, ignore_weights=True) == 7
    assert cofactor.count(LAWN, ignore_weights=True) == 7
    with pytest.raises(cofactor.InputError, match="weighted_count"):
        cofactor.count(LAWN)
    with pytest.raises(cofactor.InputError, match="the projection hides it"):
        cofactor.weighted_count(LAWN, project=["Wet"])
    assert cofactor.solve(LAWN, project=["Wet"]).count == 2

    found = pickle.loads(pickle.dumps(cofactor.solve(LAWN))).given(["Wet"])
    assert found.weight() == WET
    assert found.marginals({"-Rain": F(1, 3)})[1] == F(4, 5)
    assert {row[0] for row in found.sample(9, weights={"Rain": 0})} == {-1}
    assert [cost for _, cost in found.best(9, costs={"Rain": "2.5", 2: -1})] == [-1, 1.5, 2.5]


def test_a_saved_graph_takes_other_weights(tmp_path):
    saved, table = tmp_path / "lawn.cofactor", tmp_path / "table.csv"
    table.write_text("name;value\nRain;0,25\n")
    command("save", LAWN, "-o", saved)
    assert F(command("count", saved, "--assume", "Wet").stdout) == WET
    assert command("count", saved, "--ignore-weights").stdout == "7\n"
    assert command("count", saved, "--weights", table).stdout == "3.25\n"
    shares = command("marginals", saved, "--weights", table, "--exact", "--format", "jsonl").stdout
    assert json.loads(shares.splitlines()[0])["probability"] == "4/13"
    best = command("best", saved, "--costs", table, "-n", 9, "--format", "jsonl").stdout
    assert [json.loads(line)["cost"] for line in best.splitlines()] == ["0"] * 3 + ["0.25"] * 4
    assert (
        "replace the input" in command("best", saved, "--costs", table, "-o", table, code=2).stderr
    )


@pytest.mark.parametrize("workers", [1, 3])
def test_any_number_of_workers_gives_the_same_digits(workers):
    formula, weight = weighted_queens(7)
    options = "--workers", workers, "--task-budget", 4, "--n0", 2
    printed = command("count", "-", *options, input=write_weighted(formula)).stdout
    assert Decimal(printed) == rounded(weight, 20)


@pytest.mark.parametrize("count_only", [True, False])
def test_a_job_and_its_archive(cluster, count_only, tmp_path):
    formula, weight = weighted_queens(6)
    cluster.start_workers(1)
    options = {"count_only": count_only, "task_budget": 3, "archive": tmp_path / "archive"}
    job = cluster.submit(formula, **options)
    assert cluster.run(job.wait()).count == 4
    for source in (job.id, tmp_path / "archive" / job.id):
        result = cluster.command("results", source, "--count")
        assert (Decimal(result.stdout), result.stderr) == (rounded(weight, 20), "")
    result = cluster.command("results", job.id, "--count", "--exact")
    assert F(result.stdout) == weight
    assert ("searching again" in result.stderr) == count_only


def test_a_lower_bound_needs_weights_that_are_not_negative():
    def note(weight):
        formula = replace(queens(16), weights={1: (F(weight), F(1))})
        options = "--timeout", 0.4, "--workers", 1
        result = command("count", "-", *options, input=write_weighted(formula), code=3)
        assert result.stdout == ""
        return result.stderr

    assert "the weighted count is at least" in note(2)
    assert "weighted count" not in note(-2)
