"""Names as generators write them, and as they are passed back."""

import random
from dataclasses import replace

import pytest

from cofactor.common.errors import InputError, InputWarning
from cofactor.formats.input.labels import labels_of
from cofactor.formats.input.literals import parse_literals
from cofactor.formats.input.load import load
from cofactor.formats.output.formats import csv_text, dimacs_word
from support.oracle import formula_of

pytestmark = pytest.mark.filterwarnings("error::cofactor.common.errors.InputWarning")


@pytest.mark.parametrize(
    "comments",
    [
        "c 1 NET bool\nc 2 PORT nonbool 8080",
        "c 1 NET hidden_bool\nc 2 PORT tristate",
        "c varname 1 NET\nc varname 2 PORT",
        "c var 1 NET 0.25\nc var 2 PORT -1",
        "c variable 1 = NET\nc variable 2 = PORT",
        "c 1 -> NET\nc 2 -> PORT",
        "c 1: NET\nc 2: PORT",
        "c 1 NET\nc 2 PORT\nc var 1 other",
    ],
)
def test_generators(comments):
    assert load(f"{comments}\np cnf 3 0").names == {1: "NET", 2: "PORT"}


def test_a_word_that_only_looks_like_a_type():
    assert load("c 1 Big int\nc 2 Float\nc 3 Text\np cnf 3 0").names[1] == "Big int"


@pytest.mark.parametrize(
    ("variables", "comments", "names"),
    [
        (3, "c 3 nodes in the network", {}),
        (99, "c 3 nodes in it\nc 8 by 8 board\nc 1 start", {1: "start"}),
        (99, "c var 1 is the root", {}),
        (3, "c 1 Dark mode\nc 2 Light mode", {1: "Dark mode", 2: "Light mode"}),
        (1, "c 1 Dark mode", {1: "Dark mode"}),
    ],
)
def test_prose_is_no_name(variables, comments, names):
    assert load(f"{comments}\np cnf {variables} 0").names == names


def test_the_whole_comment_is_still_accepted():
    assert parse_literals(load("c 2 NET bool\np cnf 2 0"), "NET,-NET bool") == [2, -2]
    assert parse_literals(load("c 2 nodes, at most\np cnf 9 0"), "nodes, at most") == [2]


def test_every_printed_label_can_be_passed_back():
    pool = [
        "x",
        "-x",
        "--x",
        "2",
        "-2",
        "1-3",
        "1,2",
        "1 2",
        "x#1",
        "a,b",
        "A b",
        "=1",
        "'=1",
        '"A b"',
        "a\\tb",
        "a\tb",
        "*",
    ]
    rng = random.Random(1)
    for _ in range(300):
        formula = replace(formula_of(6, []), names=dict(enumerate(rng.choices(pool, k=5), 1)))
        for v, label in labels_of(formula).items():
            for word in (label, dimacs_word(label), csv_text(label)):
                assert parse_literals(formula, f"{word},6,-{word}") == [v, 6, -v]


def test_a_name_that_is_another_variables_number():
    formula = load("c 1 64\nc 2 Rack\nc 3 2\np cnf 3 0")
    with pytest.warns(InputWarning, match=r"'2' is read as variable 2 \('Rack'\).*'2#3'"):
        assert parse_literals(formula, "2") == [2]
    assert parse_literals(formula, [2, "-2#3", "64"]) == [2, -3, 1]


def test_patterns_and_helpers():
    text = "c 1 A_1\nc 2 A_2\nc 3 B*\nc 4 B1\nc 5$ A_aux\nc 6$\np cnf 7 0"
    assert load(text, project="A_*,7").projection == (1, 2, 5, 7)
    assert load(text, project=["A_[2-9]", "B*"]).projection == (2, 3)
    assert load(text, project="A_*", no_helpers=True).projection == (1, 2)
    assert load(text, no_helpers=True).projection == (1, 2, 3, 4, 7)
    with pytest.raises(InputError, match=r"no name matches 'a_\*'"):
        load(text, project="a_*")
    with pytest.raises(InputError, match="no variable is named"):
        load(text, assume="A_*")
