"""`explain` tells the truth: its counts, its words, its pictures and the paper's table."""

import re
from dataclasses import replace
from itertools import combinations
from pathlib import Path
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cofactor.common.errors import InputError
from cofactor.common.tasks import Options
from cofactor.formats.input.load import load
from cofactor.tools.explain import View, as_text, clause_table, counter, drawn, tree
from support.oracle import brute_force, formula_of
from support.processes import cofactor
from support.strategies import formulas

ROOT = Path(__file__).parents[2]
EXAMPLE_2 = ROOT / "examples/paper-example-2.cnf"
BICYCLE = load(ROOT / "examples/bicycle.cnf")
QUEENS = load(ROOT / "examples/queens-8.cnf")
SVG = "{http://www.w3.org/2000/svg}"

seeded = settings(max_examples=150, derandomize=True, deadline=None, database=None)
splits = st.sampled_from(["block", "clause"])


def test_the_tree_of_example_2():
    *lines, estimate, measured = cofactor("explain", EXAMPLE_2, "--names").stdout.splitlines()
    assert lines == [
        "4 variables, 4 clauses; block split, n0 = 3",
        "",
        "#1 split of 4 variables: 9 = 3 + 6",
        "│ X1 = w, x, z",
        "│ C1 = (x+z'+w')(x+z+w')",
        "│ C2 = (y'+z+w')(x'+y+w)",
        "│ C3 = 1",
        "├─ q = wx: 3",
        "│  │ C2(q) = (y'+z)",
        "│  └─ #2 leaf of 2 variables: 3",
        "│       C = (y'+z)",
        "│       solutions: y'z', y'z, yz",
        "└─ q = w': 6 = 3 * 2^1",
        "   │ C2(q) = (x'+y)",
        "   │ free: z",
        "   └─ #3 leaf of 2 variables: 3",
        "        C = (x'+y)",
        "        solutions: x'y', x'y, xy",
        "",
        "Solutions: 9",
    ]
    T, T0, S0 = map(float, re.findall(r"= (\S+) s", estimate))
    assert estimate.endswith("d = 1.")
    assert pytest.approx(T0 + S0, rel=0.15) == T  # each has two digits
    assert re.fullmatch(r"Measured: \S+ s on the reference engine\.", measured)


@seeded
@given(formulas(8), splits, st.integers(0, 4), st.sampled_from([None, 0, 1, 9]), st.booleans())
def test_every_count_is_exact(formula, split, n0, depth, is_cramped):
    with pytest.MonkeyPatch.context() as patch:
        if is_cramped:
            patch.setattr(tree, "GLANCE", tree.Limits(nodes=5, children=1, seconds=60))
        root = tree.Tree(formula, Options("reference", split, n0), depth).root
        text = as_text(formula, View(split, n0, depth))

    assert f"Solutions: {len(brute_force(formula))}\n" in text
    nodes = list(root.nodes)
    for node in nodes:
        assert node.count == len(brute_force(formula_of(formula.variables, node.C, node.shown)))
        nodes += {below for branch in node.branches for below in branch.nodes} - set(nodes)
    for result, working in re.findall(r": (\d+) = ([\d+*^ ]+)$", text, re.MULTILINE):
        assert int(result) == eval(working.replace("^", "**"))


def test_a_shared_node_is_written_once():
    text = as_text(BICYCLE, View(n0=3, depth=9))
    again = set(re.findall(r"#(\d+) again", text))
    assert again
    assert all(len(re.findall(rf"#{number} (?:leaf|split)", text)) == 1 for number in again)
    assert "Left out" not in text


@pytest.mark.parametrize("depth", [None, 0, 1])
def test_a_large_tree_is_cut_and_says_so(depth):
    text = as_text(QUEENS, View(depth=depth))
    assert text.count("split of") == depth or depth is None
    assert len(text.splitlines()) < 200
    assert all(words in text for words in ("not opened", "Left out", "Solutions: 92\n"))


def test_a_count_that_takes_too_long_is_not_guessed(monkeypatch):
    monkeypatch.setattr(counter, "SECONDS", 0)
    text = as_text(QUEENS, View(depth=1))
    assert all(words in text for words in ("64 variables: ?", "Solutions: unknown", "too long"))


def test_a_count_of_5000_digits():
    text = as_text(formula_of(17_000, [[1, 2]]), View())
    assert "the formula: 2.42e5117 = 3 * 2^16998" in text
    assert re.search(r"^Solutions: 242\d{5115}$", text, re.MULTILINE)


@pytest.mark.parametrize("formula", [BICYCLE, QUEENS], ids=["bicycle", "queens"])
def test_no_boxes_overlap_and_all_text_fits(formula):
    picture = ElementTree.fromstring(drawn(formula, View(n0=3, names=True), ".svg"))
    boxes, lines = [], 0
    for element in picture:
        if element.get("rx"):
            x, y, width, height = (int(element.get(key)) for key in ("x", "y", "width", "height"))
            boxes.append((x, y, x + width, y + height))
            assert 0 < x < x + width < int(picture.get("width"))
            assert 0 < y < y + height < int(picture.get("height"))
        elif element.tag == f"{SVG}text" and boxes:
            _, top, right, bottom = boxes[-1]
            assert int(element.get("x")) + 0.61 * 13 * len(element.text) < right
            assert top + 13 < int(element.get("y")) < bottom
            lines += 1
    assert lines > len(boxes) > 10
    for a, b in combinations(boxes, 2):
        assert a[2] < b[0] or b[2] < a[0] or a[3] < b[1] or b[3] < a[1]


def test_a_name_stays_text():
    formula = replace(formula_of(3, [[1, 2, 3]]), names={1: "<b>&", 2: "\\N\x1b", 3: '"]'})
    view, clause = View(names=True), r'(<b>& + \N\x1b + "\"]")'
    assert clause in as_text(formula, view)
    picture = ElementTree.fromstring(drawn(formula, view, ".svg"))
    assert any(clause in text.text for text in picture.iter(f"{SVG}text"))
    assert r"(<b>&amp; + \\N\\x1b + \"\\\"]\")" in drawn(formula, view, ".dot")


def test_the_picture_in_the_manual_is_current(tmp_path):
    cofactor("explain", EXAMPLE_2, "--names", "-o", tmp_path / "tree.svg")
    assert (tmp_path / "tree.svg").read_bytes() == (ROOT / "docs/example-2.svg").read_bytes()


def test_dot_has_one_node_for_a_shared_formula():
    text = drawn(BICYCLE, View(n0=3, depth=9), ".dot")
    targets = re.findall(r"-> (n\d+)", text)
    assert len(targets) > len(set(targets))
    assert set(re.findall(r"(n\d+) \[label", text)) == {"n0", *targets}


def test_the_table_of_example_2():
    lines = cofactor("explain", EXAMPLE_2, "--names", "--clause", 1).stdout.splitlines()
    assert lines[1] == "s(C1): x=0, y=1, w=1"
    assert lines[4:18] == [
        "   1  2  3  4  5  6  7",
        "x  0        0  0     0",
        "y     1     1     1  1",
        "w        1     1  1  1",
        "",
        " q  solutions  f(q)",
        " 1          4  (y'+z+w')(z+w')(z'+w')",
        " 2          5  (z+w')(x+z+w')(x+z'+w')",
        " 3          3  (y'+z)(x+z)(x+z')",
        " 4          2  (z+w')(z+w')(z'+w')",
        " 5          0  (y'+z)(z)(z')",
        " 6          1  (z)(x+z)(x+z')",
        " 7          0  (z)(z)(z')",
        "sum        15",
    ]
    assert lines[-3:] == ["sum         9", "", "Solutions of f: 9"]


def test_the_table_of_a_long_clause_is_cut():
    text = clause_table(formula_of(100, [range(1, 101)]), 1, names=False)
    assert "(the first 31 of 1.26e30)" in text
    assert "(the first 31 of 100)" in text


@pytest.mark.parametrize(
    ("index", "error"), [(0, "no clause 0"), (3, "has 2 clauses"), (1, "true"), (2, "false")]
)
def test_a_clause_without_a_table(index, error):
    with pytest.raises(InputError, match=error):
        clause_table(formula_of(1, [[1, -1], []]), index, names=False)


def test_a_refusal_leaves_no_file(tmp_path):
    assert ".svg or .dot" in cofactor("explain", EXAMPLE_2, "-o", tmp_path / "a.png", code=2).stderr
    cofactor("explain", EXAMPLE_2, "--clause", 1, "-o", tmp_path / "a.svg", code=2)
    assert not list(tmp_path.iterdir())
