"""What Python programs give: python-sat's objects, open files, text, rows and seeds."""

import gzip
import io
import os
import random
from itertools import product
from pathlib import Path

import numpy as np
import pytest
from pysat.formula import (
    CNF,
    ITE,
    PYSAT_FALSE,
    PYSAT_TRUE,
    And,
    Atom,
    CNFPlus,
    Equals,
    Implies,
    Neg,
    Or,
    XOr,
)

import cofactor
from cofactor.formats.input.load import load
from support.oracle import formula_of

pytestmark = pytest.mark.filterwarnings("error::cofactor.common.errors.InputWarning")

CASES = Path(__file__).parents[2] / "cases"
TEXT = "p cnf 3 2\n1 2 0\n-1 3 0\n"
OPERATORS = [
    (And, 3, lambda *xs: all(xs)),
    (Or, 3, lambda *xs: any(xs)),
    (XOr, 3, lambda *xs: sum(xs) % 2 == 1),
    (Equals, 3, lambda *xs: len(set(xs)) == 1),
    (Implies, 2, lambda a, b: b or not a),
    (ITE, 3, lambda a, b, c: b if a else c),
    (Neg, 1, lambda a: not a),
]


def random_circuit(rng, depth):
    """A pysat formula, and the same as a function of the set of true atoms."""
    if depth == 0:
        name = rng.choice([*"abcde" * 3, True, False])
        atom = {True: PYSAT_TRUE, False: PYSAT_FALSE}[name] if type(name) is bool else Atom(name)
        return atom, lambda true: name is True or name in true
    make, size, value = rng.choice(OPERATORS)
    parts = [random_circuit(rng, rng.randrange(depth)) for _ in range(size)]
    return make(*(part for part, _ in parts)), lambda true: value(*(f(true) for _, f in parts))


def test_a_pysat_formula_is_over_its_own_atoms():
    (Atom("p") & Atom("q") & Atom("r")).clausify()
    found = cofactor.solve(Atom("a") | Atom("b"))
    assert (sorted(found), found.names) == ([[-1, 2], [1, -2], [1, 2]], {1: "a", 2: "b"})
    assert cofactor.count(Atom("a") | Atom("b"), variables=3, xors=[["a", "b"]]) == 4
    assert list(cofactor.solve(Atom(5) & ~Atom(7))) == [[5, -7]]
    assert cofactor.count(CNF(from_clauses=[[1, 2], [-1, -2]]) | Atom("a")) == 6


def test_random_pysat_formulas():
    for seed in range(150):
        circuit, value = random_circuit(random.Random(seed), 3)
        found = cofactor.solve(circuit, workers=1)
        rows = product(*((-v, v) for v in found.variables))
        expected = [list(r) for r in rows if value({found.names[x] for x in r if x > 0})]
        assert sorted(found) == expected
        assert cofactor.count(circuit, workers=1) == len(expected)


def test_a_pysat_cnf_keeps_what_its_comments_say():
    cnf = CNF(from_file=CASES / "pysat-from-file.cnf")
    assert cofactor.count(cnf) == cofactor.count(CASES / "pysat-from-file.cnf") == 3
    assert cofactor.count(cnf, project=[1]) == 2
    named = load(CNF(from_string="c 1 Lamp\nc ind 1 5 0\np cnf 5 1\n1 2 0"))
    assert (named.names, named.projection) == ({1: "Lamp"}, (1, 5))
    assert cofactor.count(CNF(from_file=CASES / "multiply-by-8.cnf")) == 24
    with pytest.warns(cofactor.InputWarning, match="weights"):
        assert cofactor.count(CNF(from_string="c p weight 1 0.3 0\np cnf 2 1\n1 2 0")) == 3


def test_a_cnfplus():
    assert cofactor.count(CNFPlus(from_string="p cnf+ 4 2\n1 2 3 <= 1\n1 2 3 4 >= 2\n")) == 3
    weighted = CNFPlus()
    weighted.atmosts.append([[1, 2, 3], 1, [2, 1, -1]])
    rows = product([0, 1], repeat=3)
    assert cofactor.count(weighted) == sum(2 * a + b - c <= 1 for a, b, c in rows)


def test_open_files_and_text(tmp_path):
    path = tmp_path / "f.cnf.gz"
    path.write_bytes(gzip.compress(TEXT.encode()))
    with path.open("rb") as packed, gzip.open(path, "rt") as text:
        sources = [packed, text, io.StringIO(TEXT), io.BytesIO(TEXT.encode("utf-16"))]
        for source in (*sources, TEXT, TEXT.encode(), " ".join(TEXT.split()), "c x\n" * 999 + TEXT):
            assert cofactor.count(source) == 4
        assert not packed.closed
    with pytest.raises(cofactor.InputError, match=r"cannot be read.*closed"):
        load(packed)
    with pytest.raises(cofactor.InputError, match="<text>:2: expected a literal"):
        load("p cnf 1 1\n1.0 0")
    with pytest.raises(cofactor.InputError, match="cannot be read: No such file"):
        load("absent.cnf\n")


def test_rows_of_truth_values_are_solutions_too():
    found = cofactor.solve("c 1 a\nc 2 b\np cnf 3 2\n1 0\n-2 3 0", project="1,2")
    assert all(row in found and row.tolist() in found for row in found.to_numpy())
    assert all(row in found for row in ({1: True, 2: False}, {"b": 1, "a": 1}, (1, 0), {-2, 1}))
    others = [np.array([False, True]), {1: False, 2: True}, {1: True}, [True], {1: 1, "zz": 1}]
    assert not any(row in found for row in (*others, {1: True, "a": True}, [1, 7], "10", None))


@pytest.mark.parametrize(
    "make",
    [np.random.default_rng, np.random.RandomState, np.random.SeedSequence, np.int64, random.Random],
)
def test_seeds(make):
    found = cofactor.solve([[1, 2]], variables=60)
    assert found.sample(3, seed=make(1)) == found.sample(3, seed=make(1))
    assert found.sample(3, seed=make(1)) != found.sample(3, seed=make(2))
    with pytest.raises(cofactor.InputError, match="a seed is a whole number"):
        found.sample(seed="1")


def test_the_random_module_draws_solutions():
    for variables in (2, 40):
        found = cofactor.solve([[1, 2]], variables=variables)
        drawn = random.Random(1).sample(found, 3)
        assert len(set(map(tuple, drawn))) == 3
        assert all(row in found for row in drawn)
    with pytest.raises(OverflowError, match=r"found\.sample"):
        random.sample(cofactor.solve([], variables=99), 3)


def test_time_runs_out_while_the_input_is_read():
    class Endless:
        def read(self, size):
            return b"c\n" * 999

    for source in (Endless(), iter(lambda: [1], None)):
        with pytest.raises(cofactor.IncompleteError, match="while the formula was read"):
            cofactor.count(source, timeout=0.05)


def test_a_silent_pipe_is_left_at_the_timeout():
    reading, writing = os.pipe()
    os.write(writing, b"p cnf 2 2\n1 2 0\n")
    with pytest.raises(cofactor.IncompleteError, match="while the formula was read"):
        cofactor.count(f"/dev/fd/{reading}", timeout=0.1)
    os.close(reading)
    os.close(writing)


@pytest.mark.parametrize(
    ("written", "number"),
    [
        ("8 0", 8),
        ("2**5", 32),
        ("2 ** 5 0", 32),
        ("0 0", 0),
        ("8/1", 8),
        ("4.00000000e+00 0 a remark", 4),
        ("1" + "0" * 9000, 10**9000),
    ],
    ids=range(7),
)
def test_a_multiplier_applies_to_the_count_alone(written, number):
    text = f"{TEXT}c MUST MULTIPLY BY {written}\n"
    assert cofactor.count(text) == 4 * number
    with pytest.warns(cofactor.InputWarning, match="only `count` multiplies"):
        assert cofactor.solve(text).count == 4


def test_no_break_spaces_hide_no_comment():
    comments = "c p show 1 0\nc 1 Lamp\nc MUST MULTIPLY BY 8 0\n".replace(" ", "\xa0")
    assert cofactor.count(TEXT + comments, assume="Lamp") == 8


def test_doubtful_multipliers():
    assert load(f"{TEXT}c MUST MULTIPLY BY 1") == formula_of(3, [[1, 2], [-1, 3]])
    with pytest.raises(cofactor.InputError, match="5: an earlier line has another multiplier"):
        load(f"{TEXT}c MUST MULTIPLY BY 2\nc MUST MULTIPLY BY 4")
    with pytest.warns(cofactor.InputWarning, match="meant for another projection"):
        assert cofactor.count(f"{TEXT}c MUST MULTIPLY BY 2", project=[1]) == 4
