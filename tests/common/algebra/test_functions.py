"""`cofactor.algebra.Function` against plain evaluation, and the library's refusals."""

import operator
import re
from functools import reduce
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cofactor import algebra
from cofactor.algebra import MAX_VARIABLES, Function, variables
from cofactor.common.errors import InputError
from support.oracle import brute_force
from support.strategies import formulas

seeded = settings(max_examples=150, derandomize=True, deadline=None, database=None)
x, y, z = variables("x y z")


def parse(text):
    """Reads the paper's notation back, by Python's own operators."""
    text = re.sub(r"(x\d+)'", r"~\1", text.replace("+", "|"))
    text = re.sub(r"(?<=[\d)])(?=[~x(])", "&", text)
    return eval(text, {name: variables(name)[0] for name in re.findall(r"x\d+", text)})


@seeded
@given(formulas(7))
def test_a_formula_keeps_its_solutions_and_prints_as_itself(formula):
    f = Function.from_formula(formula)
    rows = [tuple(v if point[f"x{v}"] else -v for v in formula.shown) for point in f.solutions()]
    assert sorted(rows) == sorted(brute_force(formula))
    assert f.count == len(rows)
    assert f == parse(str(f)) == parse(f.cnf())
    assert hash(f) == hash(parse(str(f)))


@seeded
@given(formulas(4), formulas(4), st.permutations("abcde"), st.permutations("abcde"))
def test_operators_on_functions_of_different_variables(left, right, left_names, right_names):
    f = Function.from_clauses(left.clauses(), left_names[: left.variables])
    h = Function.from_clauses(right.clauses(), right_names[: right.variables])
    points = [dict(zip("abcde", row, strict=True)) for row in product((0, 1), repeat=5)]
    for operation in (operator.and_, operator.or_, operator.xor):
        result = operation(f, h)
        assert all(result(p) == operation(f(p), h(p)) for p in points)
    assert all((~f)(p) == 1 - f(p) for p in points)
    assert (f <= h) == (h >= f) == all(f(p) <= h(p) for p in points)
    assert (f == h) == all(f(p) == h(p) for p in points)


def test_notation():
    assert [str(f) for f in (x & 0, x | 1, x & ~y | z)] == ["0", "1", "xy' + z"]
    assert ((x | ~y) & z).cnf() == "(x+y')(z)"
    a, b = variables(["Dark mode", "C++"])
    assert str(~a & b) == 'Dark mode\'·"C++"'
    assert str(algebra.boole_shannon(x & y | z, x)) == "(y + z)(x) + (z)(x')"


def test_the_largest_functions():
    X = variables(f"v{i}" for i in range(MAX_VARIABLES))
    parity = reduce(operator.xor, X)
    assert MAX_VARIABLES >= 20
    assert parity.count == 2 ** (MAX_VARIABLES - 1)
    assert parity / X[-1] == ~reduce(operator.xor, X[:-1])
    assert str(parity).endswith(" + ...")
    for too_large in (lambda: parity & x, lambda: Function.from_clauses([[10**6]])):
        with pytest.raises(InputError, match=f"at most {MAX_VARIABLES} variables"):
            too_large()


@pytest.mark.parametrize(
    ("misuse", "error"),
    [
        (lambda: x / (x | y), "needs a term"),
        (lambda: x / 0, "needs a term"),
        (lambda: x({"x": 1}), "the value 0 or 1 for 'y'"),
        (lambda: x.substitute({"q": y}), "'q' is none of the variables"),
        (lambda: variables("a a"), "2 variables are named 'a'"),
        (lambda: algebra.cofactors(x, 0), "other than 0"),
        (lambda: algebra.sat_set(x & y), "not a clause"),
        (lambda: algebra.expand(x | y, [x]), "misses the point x=0, y=1, z=0"),
        (lambda: algebra.expand(x, [x], [y]), "y is no cofactor"),
        (lambda: algebra.expand(x, [x], []), "needs 1 coefficients"),
        (lambda: algebra.expand(x, [x]).dual(), "does not cover f'"),
        (lambda: algebra.expand(x, [x]) & algebra.expand(y, [y]), "different bases"),
        (lambda: algebra.orthonormal_expansion(x, [x, ~x, y]), "overlap"),
        (lambda: algebra.orthonormal_expansion(x, [x]), "does not cover 1"),
    ],
)
def test_refusals(misuse, error):
    with pytest.raises(InputError, match=error):
        misuse()


@pytest.mark.parametrize("misuse", [lambda: x and y, lambda: x & 2, lambda: x | "y"])
def test_only_functions_and_constants_combine(misuse):
    with pytest.raises(TypeError):
        misuse()
