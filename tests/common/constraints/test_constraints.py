"""XOR and cardinality lines against brute force, through each encoding and both engines."""

import os
import random
from dataclasses import replace
from itertools import product
from math import comb

import pytest

import cofactor
from cofactor.common.constraints import cardinality, encode, parity, sweep
from cofactor.common.deadline import Deadline
from cofactor.common.errors import IncompleteError
from cofactor.common.store import records
from cofactor.formats.input.load import load
from support import processes
from support.constraints import random_constraints, random_literals
from support.oracle import blocking_clauses, formula_of

ROUNDS = int(os.environ.get("CONSTRAINT_ROUNDS", 500))


def text_of(variables, clauses, xors, at_least, at_most):
    lines = [[*clause, 0] for clause in clauses] + [["x", *xor, 0] for xor in xors]
    lines += [["k", bound, *literals, 0] for literals, bound in at_least]
    lines += [[*literals, "<=", bound] for literals, bound in at_most]
    return "\n".join(
        " ".join(map(str, line)) for line in [["p knf", variables, len(lines)], *lines]
    )


def truth(variables, clauses, xors, at_least, at_most):
    for row in product(*((-v, v) for v in range(1, variables + 1))):
        is_true = set(row).__contains__
        if (
            all(any(map(is_true, clause)) for clause in clauses)
            and all(sum(map(is_true, xor)) % 2 for xor in xors)
            and all(sum(map(is_true, literals)) >= k for literals, k in at_least)
            and all(sum(map(is_true, literals)) <= k for literals, k in at_most)
        ):
            yield row


def random_clauses(variables, rng):
    clauses = [random_literals(variables, rng)[:3] for _ in range(rng.choice([0, 0, 1, 4]))]
    if rng.random() < 0.4:  # Chains of implications, which a counter takes as unary numbers.
        sign = rng.choice([1, -1])
        clauses += [[sign * v, -sign * (v + 1)] for v in range(1, variables) if rng.random() < 0.7]
    return clauses


def test_against_brute_force(monkeypatch):
    satisfiable = 0
    for seed in range(ROUNDS):
        rng = random.Random(seed)
        monkeypatch.setattr(cardinality, "MOST_DIRECT_CLAUSES", rng.choice([0, 0, 256]))
        monkeypatch.setattr(cardinality, "LONGEST_PAIRWISE", rng.choice([0, 128]))
        monkeypatch.setattr(parity, "MOST_STEPS", rng.choice([30, 10**6, 10**6]))
        monkeypatch.setattr(sweep, "LEAST_CELLS", rng.choice([0, 200]))
        variables = rng.randint(0, 10)
        clauses, constraints = random_clauses(variables, rng), random_constraints(variables, rng)
        project = rng.choice([None, rng.sample(range(1, variables + 1), rng.randint(0, variables))])
        expected = {
            tuple(x for x in row if project is None or abs(x) in project)
            for row in truth(variables, clauses, **constraints)
        }
        satisfiable += bool(expected)

        text = text_of(variables, clauses, **constraints)
        formula = load(text, project=project)
        assert formula == load(clauses, variables=variables, project=project, **constraints)
        assert records.unpack_formula(records.pack_formula(formula)) == formula
        assert blocking_clauses(encode(formula)) == expected, text
        engine = rng.choice(["native", "native", "reference"])
        options = {"project": project, "workers": 1, "engine": engine}
        assert sorted(map(tuple, cofactor.solve(text, **options))) == sorted(expected), text
        assert cofactor.count(text, **options) == len(expected), text
    assert satisfiable > ROUNDS // 3


def test_dense_xors():
    rng = random.Random(1)
    xors = [[v, *rng.sample(range(v + 1, 301), (300 - v) // 2)] for v in range(1, 201)]
    mixed = [xor + rng.choice(xors[:i]) + [1, -1] for i, xor in enumerate(xors) if i]
    assert cofactor.count([], xors=[xors[0], *mixed], variables=300) == 2**100
    assert cofactor.count([], xors=[*xors, xors[5] + xors[7]], variables=300) == 0


def test_a_long_bound_alone_and_beside_a_clause():
    def at_least(k, n):
        return sum(comb(n, j) for j in range(k, n + 1))

    half = [(range(1, 301), 150)]
    assert cofactor.count([], at_least=half) == at_least(150, 300)
    assert cofactor.count([], at_least=half, at_most=half, assume=[-7]) == comb(299, 150)
    found = cofactor.solve([[1, 2]], at_least=half, workers=1)
    assert found.count == at_least(150, 300) - at_least(150, 298)
    assert all(sum(x > 0 for x in row) >= 150 and len(row) == 300 for row in found.sample(20))


def test_every_command_takes_them(tmp_path, home):
    constraints = {"xors": [range(1, 9)], "at_least": [(range(1, 13), 6)], "at_most": []}
    expected = set(truth(12, [[1, -2]], **constraints))
    path, saved = tmp_path / "f.knf", tmp_path / "f.cofactor"
    path.write_text(text_of(12, [[1, -2]], **constraints))

    def run(*arguments, **options):
        result = processes.cofactor(*arguments, **options)
        assert result.stderr == ""
        return result.stdout

    listed = run("results", run("submit", path, "--task-budget", 20).strip(), "--wait")
    assert set(processes.rows(listed)) == expected
    assert run("verify", path, "-", input=listed).startswith(f"right: {len(expected)} solutions")
    run("save", path, "-o", saved)
    assert set(processes.rows(run("sample", saved, "-n", 50))) <= expected
    assert len(run("marginals", path, "--format", "jsonl").splitlines()) == 12
    edges = [line.split()[2:] for line in run("export", path).splitlines() if line[0].isdigit()]
    assert {abs(int(x)) for edge in edges for x in edge} == set(range(13))
    assert f"Solutions: {len(expected)}\n" in run("explain", path)


@pytest.mark.parametrize(
    ("text", "error"),
    [
        ("p cnf 1 1\nx" + "1 " * 2_000_001 + "0", "over the limit of 2,000,000 literals"),
        ("p cnf 1 1\nx10000001 0", "over the limit of 10,000,000 variables"),
        ("p pcnf 1 0 1\nvp 10000001 0", "over the limit of 10,000,000 variables"),
        ("p cnf 1 0\nc MUST MULTIPLY BY 2**99999999999", "the multiplier is over the limit"),
    ],
    ids=range(4),
)
def test_limits(text, error):
    with pytest.raises(cofactor.InputError, match=error):
        load(text, lenient=True)


def test_a_bound_of_any_size():
    assert cofactor.count(f"p knf 2 1\nk {10**40} 1 2 0") == 0
    assert cofactor.count(f"p cnf+ 2 2\n1 2 <= {10**40}\n1 2 >= -{10**40}") == 4
    assert cofactor.count([], at_most=[([1, 2], -(10**400))]) == 0


def test_a_timeout_ends_the_encoding_of_a_large_counter():
    formula = replace(formula_of(3000, [[1, -2]]), at_least=((tuple(range(1, 3001)), 1500),))
    with pytest.raises(IncompleteError):
        encode(formula, check=Deadline(1e-9).check)
    with pytest.raises(IncompleteError, match="at least 0 solutions"):
        cofactor.count(formula, timeout=0.2, workers=1)
