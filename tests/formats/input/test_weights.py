"""Weights in a formula's file."""

from fractions import Fraction as F

import pytest
from pysat.formula import CNF

import cofactor
from cofactor.common.errors import InputError, InputWarning
from cofactor.formats.input.load import load

pytestmark = pytest.mark.filterwarnings("error::cofactor.common.errors.InputWarning")


def text(lines, header="p cnf 3 1"):
    return f"{header}\n1 2 0\n{lines}\n".encode()


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ("c weights .5 2 1 1 1/3 0 0", {1: (F(1, 2), 2), 3: (F(1, 3), 0)}),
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
        ("c weights 0.5 0.5", ":3: 'c weights' has 2 weights for 3 variables"),
        ("c p distribution 0.3 0.7", ":3: 'c p distribution'"),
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


HIDDEN = "c p show 1 0\nc p weight 1 0.3 0\nc p weight 2 0.4 0\nc p weight 3 0.5 0"


@pytest.mark.parametrize("wrap", [bytes, lambda data: CNF(from_string=data.decode())])
def test_weights_that_the_files_projection_hides(wrap):
    source = wrap(text(HIDDEN + "\n3 -3 0", "p cnf 3 2"))
    with pytest.warns(InputWarning, match="variable 2 and 1 other are dropped"):
        assert cofactor.weighted_count(source) == 1
    assert cofactor.weighted_count(source, no_project=True) == 1 - F("0.7") * F("0.6")


def test_optshow_may_have_weights():
    """Variable 2 is the negation of 1. The long line must not be cut like a comment."""
    lines = f"-1 -2 0\nc p optshow {'1 ' * 9000}2 0\n" + HIDDEN.rpartition("\n")[0]
    source = text(lines, "p cnf 3 2")
    assert cofactor.weighted_count(source) == F("0.3") * F("0.6") + F("0.7") * F("0.4")
    assert load(source, ignore_weights=True).projection == (1,)


def test_a_long_list_of_weights():
    formula = load("c weights " + "0.25 2 " * 3000 + "\np cnf 3000 0")
    assert formula.weights == dict.fromkeys(range(1, 3001), (F(1, 4), 2))


@pytest.mark.parametrize(
    ("lines", "weights", "message"),
    [
        ("c t wmc", {}, ":3: .* no weight was found"),
        ("c t mc\nc p weight 1 1 0", {1: (1, 0)}, ":3: .* the file's weights are used"),
        ("c p weights 1 0.5 0", None, ":3: ignored this 'c p' line"),
    ],
)
def test_doubtful_weights_get_a_warning(lines, weights, message):
    with pytest.warns(InputWarning, match=message):
        assert load(text(lines)).weights == weights


@pytest.mark.parametrize("number", ["1/2", "-3", "2.5e-01", "1/" + "3" * 2000], ids=range(4))
def test_any_other_multiplier_than_a_natural_number_is_a_weight(number, tmp_path):
    source = text(f"c MUST MULTIPLY BY {number} 0")
    assert cofactor.weighted_count(source) == 6 * F(number)
    assert cofactor.weighted_count(CNF(from_string=source.decode())) == 3 * F(number)
    assert cofactor.weighted_count(f"p cnf 0 0\nc p show 0\nc MUST MULTIPLY BY {number}") == F(
        number
    )
    cofactor.solve(source).save(tmp_path / "f.cofactor")
    assert cofactor.weighted_count(tmp_path / "f.cofactor") == 6 * F(number)
    with pytest.warns(InputWarning, match="dropped with the file's weights"):
        assert cofactor.count(source, ignore_weights=True) == 6
