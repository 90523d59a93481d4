"""`verify` accepts exactly the right lists, and its counterexamples are real."""

import gzip
import random
import re
from dataclasses import replace
from itertools import product
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cofactor import solve
from cofactor.answers.listing import Listing
from cofactor.answers.window import Window
from cofactor.common.errors import InputError
from cofactor.formats.input.load import load
from cofactor.formats.output.formats import Format
from cofactor.formats.output.sink import open_sink
from cofactor.tools.verify import judge, verify
from support.constraints import with_random_constraints
from support.oracle import brute_force, formula_of
from support.processes import cofactor
from support.strategies import formulas

EXAMPLE_2 = Path(__file__).parents[2] / "examples/paper-example-2.cnf"
SMALL = formula_of(3, [[1, 2], [-1, 3]])


def text_of(rows):
    return "".join(" ".join(map(str, ["v", *row, 0])) + "\n" for row in rows)


def points_of(cube, shown):
    return list(product(*([x for x in (-v, v) if -x not in cube] for v in shown)))


def cubes_of(solutions, shown, rng):
    """A random disjoint cover, by Boole-Shannon expansion."""
    if len(solutions) in (0, 2 ** len(shown)):
        return [[]] if solutions else []
    v = rng.choice(shown)
    rest = [other for other in shown if other != v]
    halves = ((x, [s for s in solutions if x in s]) for x in (v, -v))
    return [[x, *cube] for x, half in halves for cube in cubes_of(half, rest, rng)]


@pytest.fixture
def check(tmp_path):
    def check(formula, content, **options):
        (tmp_path / "list").write_bytes(content.encode() if isinstance(content, str) else content)
        return verify(formula, tmp_path / "list", **options)

    return check


@settings(max_examples=500, derandomize=True, deadline=None, database=None)
@given(formulas(7), st.booleans(), st.randoms(use_true_random=True))
def test_the_verdict_agrees_with_brute_force(tmp_path_factory, formula, as_cubes, rng):
    formula = with_random_constraints(formula, rng) if rng.random() < 0.4 else formula
    truth, shown = brute_force(formula), list(formula.shown)
    rows = cubes_of(sorted(truth), shown, rng) if as_cubes else list(map(list, sorted(truth)))
    rng.shuffle(rows)
    for _ in range(rng.choice([0, 1, 1, 2])):
        if rows and rng.random() < 0.5:
            rows.pop()
        else:
            size = rng.randint(0, len(shown)) if as_cubes else len(shown)
            rows.append([rng.choice([-v, v]) for v in rng.sample(shown, size)])
    path = tmp_path_factory.getbasetemp() / "list"
    path.write_text(text_of(rows))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(judge, "REGION_ROWS", rng.choice([1, 4, 200]))
        count, fault = verify(formula, path)

    listed = [point for row in rows for point in points_of(row, shown)]
    if sorted(listed) == sorted(truth):
        assert (count, fault) == (len(truth), None)
        return
    point = tuple(map(int, re.search(r": v ((?:-?[1-9]\d* )*)0", fault)[1].split()))
    point = tuple(sorted(point, key=abs))
    if "not a solution" in fault:
        assert set(points_of(point, shown)) <= set(listed) - truth
    elif "repeated" in fault:
        assert listed.count(point) > 1
    else:
        assert "missing" in fault
        assert point in truth - set(listed)


@pytest.mark.parametrize(
    "content",
    [
        "1 -2 3 0\n1 2 3 0\n-1 2 -3 0\n-1 2 3 0",
        "c by another tool\ns SATISFIABLE\nv 3 1\nv -2 0\nv 1 2 3 0 -1 2 -3 0\nSAT\nv -1 2 3 0\n",
        "v 1 3 0\r\nv -1 2 0\r\nc s exact arb int 4\r\n".encode("utf-16"),
        gzip.compress(b"v 1 3 0\nv -1 2 0\n"),
    ],
    ids=["bare", "wrapped", "cubes in utf-16", "gzip"],
)
def test_lists_as_other_tools_write_them(check, content):
    assert check(SMALL, content) == (4, None)


def test_rows_with_hidden_variables_are_checked_whole_and_then_projected(check):
    formula = load(SMALL, project=[1])
    assert check(formula, "1 2 3 0\n-1 2 3 0") == (2, None)
    assert "not a solution" in check(formula, "1 2 -3 0\n-1 2 3 0").fault
    assert "repeated from line 1" in check(formula, "1 2 3 0\n1 -2 3 0").fault


def test_a_cube_is_not_expanded(check):
    assert check(formula_of(500, [[1, 2]]), "v 1 0\nv -1 2 0") == (3 << 498, None)


@pytest.mark.parametrize("claim", ["c s exact arb int 5", "s UNSATISFIABLE"])
def test_a_false_claim(check, claim):
    fault = check(SMALL, f"{claim}\nv 1 3 0\nv -1 2 0").fault
    assert fault.endswith(f"list:1: the list says {claim.split()[-1]}, but the count is 4")


def test_a_blocking_loop_ends_unsatisfiable(check):
    assert check(SMALL, "s SATISFIABLE\nv 1 3 0\nv -1 2 0\ns UNSATISFIABLE") == (4, None)
    assert "missing" in check(SMALL, "v 1 3 0\ns UNSATISFIABLE").fault
    assert "missing" in check(SMALL, "s UNSATISFIABLE").fault


AWKWARD = ["cat", "Tow bar", "=1", "-x", "x", "2", "a,b", 'say "v"', "twin", "twin", "\x1b", "[s"]


@pytest.mark.parametrize("name", ["dimacs", "bits", "csv", "jsonl", "packed"])
def test_every_format_that_cofactor_writes(check, name):
    rng = random.Random(name)
    for _ in range(60):
        width = rng.randint(name == "packed", 5)
        names = dict(enumerate(rng.sample(AWKWARD, rng.randint(0, width)), 1))
        clauses = [[rng.choice([-v, v]) for v in range(1, width + 1)][: rng.randint(1, 3)]]
        formula = replace(formula_of(width, clauses[:width]), names=names)
        format = Format(name, name != "packed" and rng.random() < 0.5, rng.random() < 0.7)
        dag = solve(formula, workers=1)._segments[0]
        rows = (dag.cubes() if format.cubes else dag).rows()
        patcher = format.patcher(formula)
        text = format.header(formula) + bytes(patcher.fill(rows, 99)[0])
        given = name if name == "packed" or width < 2 else None
        assert check(formula, text, format=given) == (len(brute_force(formula)), None), text
        if width:
            other = replace(
                formula, literals=formula_of(width, [[-x for x in clauses[0]]]).literals
            )
            assert check(other, text, format=given).fault


@pytest.mark.parametrize("cubes", [False, True])
def test_parquet(tmp_path, cubes):
    with open_sink(tmp_path / "list") as sink:
        listing = Listing(load(EXAMPLE_2), Format("parquet", cubes, names=True), Window(), sink)
        listing.plan(solve(EXAMPLE_2)._segments)
        list(listing.write())
        listing.close(9, complete=True, note=None)
    assert verify(load(EXAMPLE_2), tmp_path / "list") == (9, None)
    assert "not a solution" in verify(load(EXAMPLE_2, assume="x"), tmp_path / "list").fault


def test_a_list_that_may_be_bits_or_csv(check):
    with pytest.raises(InputError, match="say which with --format"):
        check(formula_of(1, []), "1\n0\n")
    assert check(formula_of(1, []), "1\n0\n1\n") == (2, None)
    assert check(formula_of(1, []), "0\n1\n") == (2, None)


def test_a_broken_constraint_is_named(check):
    formula = load([], xors=[[1, -2]], at_most=[([1, 2, 3], 2)])
    assert check(formula, "1 -2 3 0").fault.endswith("the constraint x 1 -2 0")
    assert check(formula, "1 2 3 0").fault.endswith("the constraint k 1 -1 -2 -3 0")


def test_a_partial_list(check):
    assert check(SMALL, "v 1 2 3 0\nc s exact arb int 4", partial=True) == (1, None)
    assert "not a solution" in check(SMALL, "v 1 -1 3 0", partial=True).fault


@pytest.mark.parametrize(
    "content",
    ["v 1 2 4 0", "0100\n", "1,0,1\n", "1,2,3\n1,0\n", "[1, 0]", '{"x": true}', "v 1 2 3 0\nv 1 2"],
)
def test_what_is_no_list_is_refused(check, content):
    with pytest.raises(InputError, match=r"list:\d: "):
        check(SMALL, content)


def test_the_command_names_each_fault():
    rows = sorted(brute_force(load(EXAMPLE_2)))
    first = text_of(rows[:1]).strip()

    def verdict(rows, code):
        return cofactor("verify", EXAMPLE_2, "-", input=text_of(rows), code=code).stdout

    assert verdict(rows, 0) == "right: 9 solutions, all true, none twice, none missing\n"
    assert verdict(rows[1:], 1) == f"wrong: <stdin>: a solution is missing: {first}\n"
    assert verdict([*rows, rows[0]], 1) == f"wrong: <stdin>:10: repeated from line 1: {first}\n"
    assert verdict([*rows, (1, -2, 3, -4)], 1) == (
        "wrong: <stdin>:10: not a solution: v 1 -2 3 -4 0; it falsifies the clause -1 2 4 0\n"
    )
    assert "not both" in cofactor("verify", "-", "-", input="", code=2).stderr
