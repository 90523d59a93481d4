"""The paper's worked examples, value by value, with the misprints corrected."""

from pathlib import Path

from cofactor.algebra import (
    Function,
    cofactors,
    disjoint_chain,
    partial_assignments,
    sat_set,
    variables,
)
from cofactor.common.algebra.cnf import reduce, subsets
from cofactor.common.algebra.notation import Notation

EXAMPLE_2 = Path(__file__).parents[3] / "examples/paper-example-2.cnf"

x1, x2, x3 = variables("x1 x2 x3")
x, y, z, w = variables("x y z w")
C1, C2, C3, C4 = ~x | y | w, ~y | z | ~w, x | z | ~w, x | ~z | ~w


def test_the_quotient_of_section_2_1():
    f = x1 & x2 | ~x1 & x3 | x3 & ~x2
    assert f / (x1 & ~x3) == f.substitute({"x1": 1, "x3": 0}) == x2


def test_example_1():
    f, C = ~x1 & x2 | x2 & x3 | x1 & ~x3, ~x1 | x3
    xi = cofactors(f, C)
    assert xi.least == f & C == ~x1 & x2 | x2 & x3 == x2 & C
    assert xi.greatest == f | ~C == f
    members = set()
    for p in (0, 1, x1, x2, ~x2, x3, x1 ^ x2):
        assert xi.member(p) == x2 & (~x1 | x3) | p & x1 & ~x3
        members.add(xi.member(p))
    assert len(members) == xi.size == 4
    assert repr(xi) == "[x1'x2 + x2x3, x1x3' + x2]"


def test_the_table_of_section_4_1():
    C = ~x1 | x2 | ~x3
    assert sat_set(C) == [~x1, x2, ~x3]
    columns = ["x1'", "x2", "x3'", "x1'x2", "x1'x3'", "x2x3'", "x1'x2x3'"]
    assert list(map(str, partial_assignments(C))) == columns


def test_example_2_and_its_sat_sets():
    f = Function.from_formula(EXAMPLE_2)
    assert f == C1 & C2 & C3 & C4
    assert (f.variables, f.count) == (("x", "y", "z", "w"), 9)
    assert list(map(sat_set, (C1, C2, C3, C4))) == [
        [~x, y, w],
        [~y, z, ~w],
        [x, z, ~w],
        [x, ~z, ~w],
    ]


def test_the_reduced_formulas_of_example_2():
    f = C1 & C2 & C3 & C4
    table = [
        (~x, "(y'+z+w')(z+w')(z'+w')", (~y | z | ~w) & (z | ~w) & (~z | ~w)),
        (y, "(z+w')(x+z+w')(x+z'+w')", (z | ~w) & (x | z | ~w) & (x | ~z | ~w)),
        (w, "(y'+z)(x+z)(x+z')", (~y | z) & (x | z) & (x | ~z)),
        (~x & y, "(z+w')(z+w')(z'+w')", (z | ~w) & (~z | ~w)),  # the paper writes (z+w') once
        (~x & w, "(y'+z)(z)(z')", 0),
        (y & w, "(z)(x+z)(x+z')", z & (x | z) & (x | ~z)),
        (~x & y & w, "(z)(z)(z')", 0),  # and (z) once
    ]
    assert list(partial_assignments(C1)) == [q for q, _, _ in table]
    assert [f / q for q, _, _ in table] == [value for _, _, value in table]

    clauses = [(-1, 2, 4), (-2, 3, -4), (1, 3, -4), (1, -3, -4)]
    notation = Notation(dict(enumerate("xyzw", 1)))
    printed = [notation.clauses(reduce(clauses, q)) for q in subsets(clauses[0])]
    assert printed == [text for _, text, _ in table]
    assert list(disjoint_chain(C1)) == [~x, x & y, x & ~y & w]
