"""`load` on Python objects, and literals by number and by name."""

import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from pysat.formula import CNF, WCNF

from cofactor.common.errors import InputError
from cofactor.common.text import printable
from cofactor.formats.input.literals import parse_literals
from cofactor.formats.input.load import load
from support.oracle import formula_of

CLAUSES = [[1, 2], [-1, 3]]
NAMES = ["Root", "Dark mode", "Red, green", "-O2", "twin", "twin", "1", "Root-2"]
NAMED = replace(formula_of(9, CLAUSES), names=dict(enumerate(NAMES, 1)))


@pytest.mark.parametrize(
    "source",
    [CLAUSES, map(iter, CLAUSES), np.array(CLAUSES), CNF(from_clauses=CLAUSES), load(CLAUSES)],
    ids=["lists", "iterators", "numpy", "pysat", "formula"],
)
def test_every_kind_of_source(source):
    assert load(source) == formula_of(3, CLAUSES)


def test_free_variables():
    cnf = CNF(from_clauses=CLAUSES)
    cnf.nv = 5
    assert load(cnf) == load(CLAUSES, variables=5) == formula_of(5, CLAUSES)


def test_projection_and_assumptions_leave_the_source_alone():
    source = formula_of(3, CLAUSES, [1])
    assert load(source, project="3,2-3", assume="-2") == formula_of(3, [*CLAUSES, [-2]], [2, 3])
    assert load(source, project=[]).projection == ()
    assert load(source, no_project=True).projection is None
    assert source == formula_of(3, CLAUSES, [1])


@pytest.mark.parametrize(
    ("source", "options", "error"),
    [
        ([1, 2], {}, "clause 1 is 1: give a list of clauses"),
        (["1 2"], {}, "clause 1 is '1 2'"),
        ([[1], [2, 0]], {}, "clause 2 holds 0"),
        ([[1.0]], {}, "holds 1.0"),
        ([[True]], {}, "holds True"),
        ([[-(2**70)]], {}, "over the limit"),
        (None, {}, "nothing to solve"),
        (7, {}, "expected clauses, a path, a file, or a formula of pysat"),
        (WCNF(), {}, "a MaxSAT problem"),
        (CLAUSES, {"xors": [1, 2]}, "xors has 1 where a list of literals belongs"),
        (CLAUSES, {"xors": [[1, 0]]}, "xors holds 0"),
        (CLAUSES, {"at_most": [[1, 2, 3]]}, "give literals and a bound"),
        (CLAUSES, {"at_most": ([1, 2, 3], 1)}, "give literals and a bound"),
        (CLAUSES, {"at_least": [([1, 2], 0.5)]}, "give literals and a bound"),
        (CLAUSES, {"xors": [[4]], "variables": 3}, "from 4"),
        (CLAUSES, {"variables": 2}, "from 3"),
        (CLAUSES, {"variables": 10**9}, "to the limit"),
        (CLAUSES, {"project": [1], "no_project": True}, "contradict"),
        (CLAUSES, {"project": "-1"}, "drop the minus"),
        (CLAUSES, {"project": ""}, "the projection is empty"),
        (CLAUSES, {"project": 1}, "expected a list"),
        (CLAUSES, {"assume": "Root"}, "the formula has no names"),
    ],
)
def test_bad_arguments(source, options, error):
    with pytest.raises(InputError, match=error):
        load(source, **options)


@pytest.mark.parametrize(
    ("spec", "literals"),
    [
        ("1-3,9", [1, 2, 3, 9]),
        (" 3, -7 ,", [3, -7]),
        ("3 -7", [3, -7]),
        ("3,-Dark mode", [3, -2]),
        ("Root,-Red, green,Root-2", [1, -3, 8]),
        ("-O2,--O2", [4, -4]),
        ("1#7,-twin#6", [7, -6]),
        ([np.int64(2), "-Root", "Red, green"], [2, -1, 3]),
        (range(1, 3), [1, 2]),
        ("", []),
    ],
)
def test_literals(spec, literals):
    assert parse_literals(NAMED, spec) == literals


@pytest.mark.parametrize(
    ("spec", "error"),
    [
        ("-Drak mode", "no variable is named 'Drak mode': did you mean 'Dark mode'"),
        ("dark", "did you mean 'Dark mode'"),
        ("zzz", "no variable is named 'zzz'"),
        ("twin", "'twin' may mean 5 or 6"),
        ("0", "no variable 0"),
        ("-10", "no variable 10"),
        ("1-99999999999", "no variable 99999999999"),
        ("3-1", "runs backwards"),
        ([1.5], "not 1.5"),
    ],
)
def test_bad_literals(spec, error):
    with pytest.raises(InputError, match=error):
        parse_literals(NAMED, spec)


def test_a_name_cannot_act_on_a_terminal():
    assert printable("Größe <b>& 大") == "Größe <b>& 大"
    assert printable("a\x1b[2J\n\x9b\u202e") == r"a\x1b[2J\n\x9b\u202e"


def test_reading_a_plain_file_imports_nothing_slow(tmp_path):
    (tmp_path / "f.cnf").write_text("p cnf 1 1\n1 0\n")
    script = (
        "import sys; before = set(sys.modules); from cofactor.formats.input.load import load; "
        "load('f.cnf'); print(*set(sys.modules) - before)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, text=True)
    assert {"gzip", "lzma", "bz2", "difflib", "pysat", "numpy"}.isdisjoint(loaded.split())
