"""Weights in a formula's file, and tables of weights or costs."""

from fractions import Fraction as F

import pytest

from cofactor.common.errors import InputError, InputWarning
from cofactor.formats.input.load import load
from cofactor.formats.input.weights.table import read_table

NAMED = load(b"c 1 Motor\nc 2 Rack; big, red\nc 3 Gr\xc3\xbcn\np cnf 4 0\n")


def text(lines, header="p cnf 3 1"):
    return f"{header}\n1 2 0\n{lines}\n".encode()


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ("c t wmc", {}),
        ("c p weight 1 0.1 0", {1: (F(1, 10), F(9, 10))}),
        ("c p weight -1 3/10", {1: (F(7, 10), F(3, 10))}),
        ("c p weight 2 0", {2: (0, 1)}),
        ("c p weight 1 1.23e+4 0 a remark\nc p weight -1 -.5 0", {1: (12300, F(-1, 2))}),
        ("c p weight 1 0.5 0\nc p weight 1 1/2 0", {1: (F(1, 2), F(1, 2))}),
        ("c p weight 3 1e-5000 0\nc p weight -3 1 0", {3: (F(1, 10**5000), 1)}),
        ("c p show 1 0\nc p weight 2 1 0\nc p weight -2 1 0", {}),
        ("w 1 0.25\nw\t2\t-1 \nw 3 1", {1: (F(1, 4), F(3, 4)), 3: (1, 0)}),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_weights_are_read_exactly(lines, expected):
    assert load(text(lines)).weights == expected
    assert load(text(lines), ignore_weights=True).weights is None


def test_what_an_unlisted_variable_weighs():
    with pytest.warns(InputWarning, match="variable 2 and 1 other have no 'w' line"):
        assert load(text("w 1 -1")).weights == dict.fromkeys([2, 3], (F(1, 2), F(1, 2)))
    assert load(text("w -1 0.3 0", "p wcnf 3 1")).weights == {1: (1, F(3, 10))}


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ("c p weight 1", ":3: the weight is missing"),
        ("c p weight", ":3: expected a literal"),
        ("c p weight 4 0.5 0", ":3: there is a weight for variable 4"),
        ("c p weight 0 0.5 0", ":3: there is a weight for variable 0"),
        ("c p weight 1 0.5 0\nc p weight 1 0.4 0", ":4: literal 1 has another weight.*:3"),
        ("c p weight -1 3 0", ":3: the weight of 1 is missing"),
        ("w 1 1.5", ":3: the weight of -1 is missing"),
        ("c p weight 1 0,5 0", ":3: expected a weight"),
        ("c p weight 1 nan 0", ":3: expected a weight"),
        ("c p weight 1 0.5 0.5 0", ":3: expected 0 after"),
        ("c p weight 1 1/0 0", ":3: .* divides by zero"),
        ("c p weight 1 1e-99999999999 0", ":3: the weight's exponent is over the limit"),
        ("c p weight 1 0." + "1" * 1000, ":3: the weight is over the limit"),
        ("w 1 0." + "1" * 5000, ":3: the weight is over the limit"),
        ("c p weight 1 0.5+0.3i 0", ":3: complex weights"),
        ("c p weight 1 0.5 - 0.3i 0", ":3: complex weights"),
        ("c weights 0.5 0.5", ":3: a list 'c weights' is not read"),
        ("c p show 1 0\nc p weight 2 0.5 0", ":4: variable 2 has a weight, but the projection"),
    ],
    ids=lambda value: value[:30],
)
def test_a_bad_weight_gets_its_line(lines, message):
    with pytest.raises(InputError, match=message):
        load(text(lines))
    assert load(text(lines), ignore_weights=True).weights is None


@pytest.mark.parametrize("ignore_weights", [False, True])
@pytest.mark.parametrize("clause", ["2 1 -2 0", "99 1 -2 0"])
def test_maxsat_stays_refused(clause, ignore_weights):
    with pytest.raises(InputError, match=r":1: this is WCNF \(MaxSAT\)"):
        load(f"p wcnf 2 1 99\n{clause}\n".encode(), ignore_weights=ignore_weights)


def costs(tmp_path, content, encoding="utf-8"):
    (tmp_path / "t.csv").write_bytes(content.encode(encoding))
    return read_table(tmp_path / "t.csv", NAMED, "cost").values


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    "content",
    [
        'Motor,12.5\n"Rack; big, red",-3\nGrün,0.25\n',
        'Prices 2024,,\r\npart,cost,stock\r\n1,"12,5",7\r\n\r\n2,-3,1\r\n3,1/4,0\r\n,,\r\n',
        'sep=;\nTeil;Preis (EUR)\nMotor;12,5\n"Rack; big, red";-3\nGrün;0,25',
        "Motor\t12,50\rRack; big, red\t-3\r Grün \t2,5E-01\r",
    ],
)
def test_a_table_as_spreadsheets_save_it(content, encoding, tmp_path):
    assert costs(tmp_path, content, encoding) == {1: F(25, 2), 2: -3, 3: F(1, 4)}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("part,cost\n", "holds no costs"),
        ("Motr,3\n", ":1: no variable is named 'Motr'"),
        ("Motor,3x\n2,1\n", ":1: expected a cost"),
        ("1,2\nMotor,3\n", ":2: literal 1 has another cost"),
        ("1,2\n2,\n", ":2: the cost is missing"),
        ("1,2\n2,12,5\n", ":2: a comma cuts the cost in two"),
        ('1,"1,200"\n', ":1: 1,200 may have a thousands separator"),
        ("1;1.200\n2;0,5\n", ":1: 1.200 may have a thousands separator"),
        ("1-3,2\n", ":1: expected one literal"),
    ],
)
def test_a_bad_table_gets_its_line(content, message, tmp_path):
    with pytest.raises(InputError, match=message):
        costs(tmp_path, content)
