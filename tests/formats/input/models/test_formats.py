"""What each format means in its corners, and what it refuses."""

import random
from fractions import Fraction
from pathlib import Path

import pytest

import cofactor
from cofactor.formats.input.load import load
from cofactor.formats.input.models import expressions, uvl
from cofactor.formats.input.source import Text
from support import processes
from support.oracle import brute_force, formula_of

CASES = Path(__file__).parents[3] / "cases"
TREE = "features\n\tR {price 1}\n\t\toptional\n\t\t\tA {price 2.5}\n\t\t\t\toptional\n"
TREE += "\t\t\t\t\tB {price 4, size {w 3}}\n\t\t\tC {doc 'x'}\nconstraints\n\t"
XML = "<featureModel><struct><and name='R'><feature name='A'/><feature name='B'/></and></struct>\n"


def count(*source, **options):
    return cofactor.count(*source, workers=1, **options)


@pytest.mark.parametrize(
    ("where", "solutions"),
    [
        ("a and not b or false", 1),
        ("~a -> b <-> true", 3),
        ("a => b => c", 7),
        ("1 <= a + b + c < 3", 6),
        ("b + !a == 2", 1),
        ("!(a + b <= 1) | c", 5),
        ("0.1*a + 0.2*b == 0.3", 1),
        ("a/3 + 2*(b - c) >= 1/3", 4),
        ("#1 | #3", 6),
        ("'a b' & x[1,2] & \"and\"", 1),
    ],
)
def test_an_expression_alone(where, solutions):
    assert count(where=where) == solutions


@pytest.mark.parametrize(
    ("where", "error"),
    [
        ("", "it is empty"),
        ("Tent &", "expected a name after '&'"),
        ("Tent Stove", "expected an operator, not 'Stove'"),
        ("(Tent", "not closed"),
        ("Tent)", "has no '\\('"),
        ("Tent + Stove", "a number is neither true nor false"),
        ("!Tent + Stove <= 1", "a sum begins with a negation"),
        ("Tent / 0 < 1", "divides by 0"),
        ("#10", "there is no variable #10"),
        ("Tnet | Stove", "no variable is named 'Tnet': did you mean 'Tent'"),
        ("sum(prize) < 3", "did you mean 'price'"),
        (7, "where takes an expression as text"),
    ],
)
def test_a_bad_expression(where, error):
    with pytest.raises(cofactor.InputError, match=error):
        load(CASES / "camp.uvl", where=where)


def test_depth_costs_no_stack(monkeypatch):
    deep = "(a & (b | " * 10_000 + "c" + "))" * 10_000
    assert count(where=deep) == 3
    nested = "<not>" * 20_001 + "<var>A</var>" + "</not>" * 20_001
    assert count(f"{XML}<constraints><rule>{nested}</rule></constraints></featureModel>") == 2
    chain = "".join(f"g{i + 1} = XOR(g{i}, b)\n" for i in reversed(range(5000)))
    assert count(f"INPUT(g0)\nINPUT(b)\nOUTPUT(g5000)\n{chain}") == 2
    monkeypatch.setattr(expressions, "MAX_NESTING", 100)
    with pytest.raises(cofactor.InputError, match="nested over the limit of 100"):
        count(where=deep)


def test_where_and_names_on_other_sources(tmp_path):
    assert count([[1, 2]], names=["a", "b", "c"], where="a => c") == 4
    assert count([[1, 2]], names={2: "b"}, where=["!b", "#1"]) == 1
    assert count(names=["a", "b"], where="b") == 2
    cofactor.solve(CASES / "camp.uvl", workers=1).save(path := tmp_path / "camp.cofactor")
    assert count(path, where="sum(price) <= 150") == 5
    assert cofactor.load(path).best(costs="price")[0][1] == 90
    assert len(cofactor.solve(path, no_abstract=True, workers=1).variables) == 6
    for names in ("ab", {0: "a"}, [1], {"a", "b"}):
        with pytest.raises(cofactor.InputError, match="names"):
            count([[1, 2]], names=names)


@pytest.mark.filterwarnings("ignore:.*counts as 0")
@pytest.mark.parametrize(
    ("constraint", "solutions"),
    [
        ("sum(price) < 7.5", 4),
        ("sum(A, price) == 2.5", 2),
        ("sum(price, B) > 0", 2),
        ("A.price * B.size.w == 7.5", 2),
        ("floor(A.price) + ceil(A.price) == 5", 4),
        ("A => B => C", 4),
        ("(A |\n C) /* both */ & !B", 3),
    ],
)
def test_a_constraint_of_uvl(constraint, solutions):
    assert count(TREE + constraint) == solutions


def test_each_constraint_remembers_its_place():
    text = Text("camp.uvl", None, iter([(CASES / "camp.uvl").read_bytes()]), expressions.Deadline())
    places = {(one.file, one.line, one.text) for one in uvl.parse(text, {}).constraints}
    assert ("camp.uvl", 4, "Shelter is mandatory under Camp") in places
    assert ("camp.uvl", 11, "[1..2] under Kitchen") in places
    assert ("camp.uvl", 19, 'Grill => !"Rain fly"') in places


def test_imports(tmp_path):
    (tmp_path / "parts").mkdir()
    (main := tmp_path / "bike.uvl").write_text(
        "imports\n parts.Wheel as front\n parts.Wheel as back\nfeatures\n Bike\n  mandatory\n"
        "   front.Wheel\n   back.Wheel\n  optional\n   Bell {constraint Bell => back.t.Wide}\n"
    )
    (tmp_path / "parts/Wheel.uvl").write_text(
        "imports\n\tTyre as t\nfeatures\n\tWheel\n\t\tmandatory\n\t\t\tt.Tyre\n"
    )
    (tyre := tmp_path / "parts/Tyre.uvl").write_text(
        "features\n  Tyre\n    or\n      Wide\n      Slick\nconstraints\n  !(Wide & Slick)"
    )
    assert list(load(main).names.values())[:4] == [
        "Bike",
        "front.Wheel",
        "front.t.Tyre",
        "front.t.Wide",
    ]
    assert count(main) == 6
    tyre.write_text("imports\n  Wheel\n" + tyre.read_text())
    with pytest.raises(cofactor.InputError, match=r"Tyre.uvl:2: the imports lead in a circle"):
        load(main)
    tyre.unlink()
    with pytest.raises(cofactor.InputError, match=r"Wheel.uvl:2: .*Tyre.uvl: cannot be read"):
        load(main)


@pytest.mark.parametrize(
    ("text", "error"),
    [
        ("features\n R\n  optional\n   Integer N", "4: 'N' is a typed feature"),
        ("features\n R\n  optional\n   A\n   A", "5: the feature 'A' is declared twice"),
        ("features\n R\n  optional\n   12B", "4: expected a feature"),
        ("features\n R\n  optional\n  or\n   A", "3: 'optional' has no features"),
        ("features\n R\n   optional\n  A", "4: this line is indented like none above"),
        ("features\n R\n S", "3: 'S' is a second root"),
        ("features\n R\n  A", "3: expected mandatory, optional"),
        ("features\n R {price}x", "2: expected the end of the line"),
        ("features\n R /* open", "2: expected a feature"),
        ("namespace A\nfeature\n R", "2: expected a new section"),
        (TREE + "D", "9: no feature is named 'D'"),
        (TREE + "avg(price) > 1", "9: 'avg' is not linear"),
        (TREE + "sum(doc) > 1", "9: the attribute 'doc' of 'C' is no number"),
        (TREE + "1 / sum(price) > 1", "9: a division by what depends on the solution"),
        (TREE + "A == 'x'", "9: a string such as 'x'"),
        (XML + "<constraints><rule><foo/>", "2: the element 'foo' is not read in <rule>"),
        (XML + "<constraints><rule><var>A</var><var>B</var></rule>", "2: <rule> has 2 operands"),
        (XML + "<constraints><rule><var>C</var>", "2: no feature is named 'C'"),
        (XML, "2: the XML is broken"),
        ("<!DOCTYPE f [<!ENTITY a 'b'>]>\n" + XML, "1: a DOCTYPE is not read"),
        ("<feature_model>\n</feature_model>", "1: this is SPLOT's SXFM"),
        ("A, B\nA, C", "2: 'A' has a second rule"),
        ("A, B\nB, maj(A, B, C)", "2: the function 'maj' is not read"),
        ("A, B\nB, A[-2]", "2: the time delay of 'A'"),
        ("targets, factors, probabilities\nA, B, 0.5", "2: a rule with a probability"),
        ("INPUT(a)\nb = LUT 0x8 (a, a)", "2: the gate 'LUT 0x8' is not read"),
        ("INPUT(a)\nb = AND(a, c)", "2: 'c' is neither an input nor a gate"),
        ("INPUT(a)\nb = AND(a, b)", "2: 'b' depends on itself"),
        ("INPUT(a)\nb = NOT(a, a)", "2: NOT cannot have 2 inputs"),
        ("aag 2 1 0 1 1\n2\n4\n4 4 2\n", "4: '4' depends on itself"),
        ("aag 3 1 0 1 1\n2\n4\n4 6 2\n", "4: the wire 6 is no input"),
        ("aag 2 1 0 1 1\n2\n4\n", "3: expected a gate's three wires, but the file ends"),
        ("aag 2 1 0 1 0\n2\n2\n4 2 2\n", "4: expected a name such as"),
        ("aag 1 1 0 0 0 0 0 1\n2\n", "1: justice and fairness"),
        ("aig 2 1 0 1 1\n4\n\x02", "2: the file ends after 0 of 1 gates"),
        ("+1 x1 >= 1;\n+1 x1 x2 >= 1;", "2: a product of variables"),
        ("+1 x1 >= 1;\n+1 x2 >= 1", "2: .* does not end in ';'"),
        ("* #variable= 1 #constraint= 2\n+1 x1 >= 1;", "1: there are 1 of 2 declared"),
        ("* #variable= 1 #constraint= 1\n+1 x2 >= 1;", "1: x2 is above the 1 variables"),
        ("soft: 3;\n[2] +1 x1 >= 1;", "1: soft constraints"),
        ("o 1 0\no 2 0\n1 2 1 0", "2: node 2 has no edge"),
        ("o 1 0\n1 2 1 0", "2: an edge goes from"),
        ("nnf 2 1 1\nL 1", "1: expected the header"),
        ("nnf 1 0 1\nL 2", "2: there cannot be 1 variables"),
    ],
)
def test_a_refusal_names_the_line_and_the_construct(text, error):
    with pytest.raises(cofactor.InputError, match=f"<text>:{error}"):
        load(text.encode())


def test_the_format_can_be_given():
    assert count("Comments, like rules, have commas\nP CNF 2 0") == 4
    assert count(b"features, !features | a", input_format="bnet") == 1
    with pytest.raises(cofactor.InputError, match="expected a new section"):
        load(CASES / "switch.bnet", input_format="uvl")
    with pytest.raises(cofactor.InputError, match="'sxfm' is no input format"):
        load(CASES / "switch.bnet", input_format="sxfm")


def test_an_exported_graph_is_read_back_with_no_search(tmp_path, monkeypatch):
    expected = {}
    for seed in range(30):
        rng = random.Random(seed)
        clauses = [
            [v * rng.choice([1, -1]) for v in rng.sample(range(1, 11), 3)] for _ in range(14)
        ]
        formula, path = formula_of(11, clauses), tmp_path / f"{seed}.nnf"
        options = {"n0": rng.choice([0, 3, None]), "engine": rng.choice(["native", "reference"])}
        cofactor.solve(formula, workers=1, **options).export(path)
        expected[path] = brute_force(formula)
    # Here the search splits on gates, which are hidden, so that no literal tells branches apart.
    circuit = cofactor.solve(
        where="(a & b | c & d | e) ^ (a & e | b & f) ^ (c | f & d)", n0=0, workers=1
    )
    circuit.export(hidden := tmp_path / "hidden.nnf")
    monkeypatch.setattr("cofactor.api.execution.search", None)
    assert sorted(cofactor.solve(hidden, variables=6)) == sorted(circuit)
    for path, rows in expected.items():
        assert sorted(map(tuple, cofactor.solve(path, variables=11))) == sorted(rows)
        assert count(path, variables=11, assume=[2]) == sum(2 in row for row in rows)
    monkeypatch.undo()
    assert count(path, variables=11, project=[1, 2, 3]) == len({row[:3] for row in rows})
    with pytest.warns(cofactor.InputWarning, match="give --variables"):
        assert count(CASES / "either.nnf") == 3


def test_convert_keeps_weights_and_other_counters_agree(tmp_path):
    text = "p cnf 3 1\nx1 2 3 0\nc p weight 1 1/3 0\nc p weight -1 -2.5 0\n"
    assert cofactor.weighted_count(cofactor.convert(text)) == 2 * (Fraction(1, 3) - Fraction(5, 2))
    processes.cofactor("convert", CASES / "camp.uvl", "--no-abstract", "-o", tmp_path / "camp.cnf")
    written = (tmp_path / "camp.cnf").read_text()
    assert "c 5 Rain fly\n" in written and "c p show 3 4 5 7 8 9 0\n" in written


@pytest.mark.parametrize("name", ["camp.uvl", "majority.bench", "knapsack.opb", "switch.bnet"])
def test_other_commands_take_a_model(name):
    listed = processes.cofactor("solve", CASES / name, "--names").stdout
    assert "right" in processes.cofactor("verify", CASES / name, "-", input=listed).stdout
    rows = set(map(tuple, cofactor.solve(CASES / name, workers=1)))
    assert set(map(tuple, cofactor.cover(CASES / name))) <= rows
    assert str(len(rows)) in processes.cofactor("explain", CASES / name).stdout


def test_a_timeout_ends_the_reading():
    with pytest.raises(cofactor.IncompleteError):
        count(b"A, " + b"(B & C) | " * 300_000 + b"B", timeout=1e-3)
