"""Each correction in docs/algorithm.md: the literal reading fails, and the corrected one holds."""

import pytest

from cofactor.algebra import (
    CoverError,
    Function,
    compose,
    disjoint_chain,
    expand,
    orthonormal_expansion,
    partial_assignments,
    variables,
)
from cofactor.common.algebra.cnf import components, partition, reduce
from cofactor.worker.engines.reference.decompose import child_of
from support.oracle import brute_force, formula_of

x, y, z, w = variables("x y z w")
C1 = ~x | y | w
EXAMPLE_2 = C1 & (~y | z | ~w) & (x | z | ~w) & (x | ~z | ~w)


def function(clauses):
    return Function.from_clauses(clauses, "x y z w")


def test_c2_of_q_and_c3_are_not_independent():
    C = [(1,), (-1, 2), (-2,)]
    _, C2, C3 = partition(C, [1])
    C2q = reduce(C2, [1])
    assert function(C) == 0
    assert x & (function(C2q) | function(C3)) != 0  # the union of their solutions
    assert x & function(C2q + C3) == 0


def test_only_components_are_independent_and_they_multiply():
    C = [(1, 2), (3, 4)]
    left, right = map(function, components(C))
    assert function(C) != left | right
    assert function(C) == left & right
    assert function(C).count == 3 * 3

    one_empty = [(1, 2), (3,), (-3,)]
    assert not all(function(part) == 0 for part in components(one_empty))
    assert function(one_empty) == 0


@pytest.mark.parametrize(
    ("f", "C", "overlapping", "exact"), [(x | y, x | y, 20, 12), (EXAMPLE_2, C1, 15, 9)]
)
def test_the_assignments_of_a_clause_overlap(f, C, overlapping, exact):
    assert sum((f & q).count for q in partial_assignments(C)) == overlapping
    assert sum((f & q).count for q in disjoint_chain(C)) == f.count == exact


def test_open_variables_stay_and_unmentioned_ones_are_free():
    # With X1 = {1, 2}, q = x1 satisfies C1 and leaves x2 open.
    child = child_of(reduce([(1, 2), (2, 3)], [1]), [1, 2, 3], (1,))
    assert (child.parts, child.free) == ([[(2, 3)]], [])

    # The paper's X is Varlist(C), which loses x2 and with it one of the two solutions.
    child = child_of(reduce([(1, 2)], [1]), [1, 2], (1,))
    assert (child.parts, child.free) == ([], [2])
    assert len(brute_force(formula_of(2, [[1, 2], [1]]))) == 2 ** len(child.free) != 1


def test_corollary_1_has_at_least_one_index():
    expansion = orthonormal_expansion(x | ~x, [x, ~x])
    assert [witness.index for witness in expansion.witnesses()] == [0, 1]
    for point in expansion.sum().solutions():
        assert sum(phi(point) for phi in expansion.base) == 1


def test_the_complement_needs_a_base_that_covers_it():
    (alpha,) = expand(x, [x]).coefficients
    assert ~alpha & x == 0 != ~x
    with pytest.raises(CoverError, match="does not cover f'") as refusal:
        ~expand(x, [x])
    assert refusal.value.point["x"] == 0
    assert (~expand(x, [x, ~x])).sum() == ~x


def test_composition_keeps_f_itself_outside():
    f, h, base = x, ~x, [x, ~x]
    outer, inner = expand(f, base), expand(h, base)
    literal = 0
    for alpha, beta, g in zip(outer.coefficients, inner.coefficients, base, strict=True):
        literal |= alpha.substitute({"x": beta}) & g
    assert literal == x
    assert compose(f, {"x": inner}).sum() == f.substitute({"x": h}) == ~x


def test_composition_needs_a_base_that_sums_to_1():
    f, inner = ~x, expand(x, [x])
    assert f.substitute({"x": inner.coefficients[0]}) & x == 0 != f.substitute({"x": x})
    with pytest.raises(CoverError):
        compose(f, {"x": inner})


def test_the_misprints():
    x1, x2, x3 = variables("x1 x2 x3")
    C = ~x1 | x2 | ~x3
    assert C / x3 != 1
    assert C / ~x3 == 1

    rest = (z | ~w) & (~z | ~w)
    assert EXAMPLE_2 / ~x != (~y | z | w) & rest
    assert EXAMPLE_2 / ~x == (~y | z | ~w) & rest


def test_a_split_on_a_hidden_variable_counts_twice():
    def count(clauses):
        return len(brute_force(formula_of(2, clauses, [1])))

    assert count([[2]]) + count([[-2]]) == 4
    assert count([[1]]) + count([[-1]]) == count([]) == 2
