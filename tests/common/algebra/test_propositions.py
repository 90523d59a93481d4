"""Each statement of the paper's sections 2 to 4, on random functions of four variables."""

import operator
from functools import reduce
from itertools import combinations, product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cofactor.algebra import (
    CoverError,
    boole_shannon,
    cofactors,
    compose,
    consistency,
    disjoint_chain,
    expand,
    is_orthonormal,
    orthonormal_expansion,
    partial_assignments,
    sat_set,
    variables,
)

NAMES = "abcd"
X = variables(list(NAMES))
ZERO = X[0] & 0
POINTS = [dict(zip(NAMES, values, strict=True)) for values in product((0, 1), repeat=4)]
MINTERMS = [
    reduce(operator.and_, (x if p[n] else ~x for x, n in zip(X, NAMES, strict=True)))
    for p in POINTS
]

seeded = settings(max_examples=60, derandomize=True, deadline=None, database=None)


def total(functions):
    return reduce(operator.or_, functions, ZERO)


def from_bits(bits):
    return total(minterm for i, minterm in enumerate(MINTERMS) if bits >> i & 1)


def from_labels(labels):
    groups = (
        [m for m, own in zip(MINTERMS, labels, strict=True) if own == label]
        for label in set(labels)
    )
    return list(map(total, groups))


functions = st.integers(0, 2**16 - 1).map(from_bits)
nonzero = st.integers(1, 2**16 - 1).map(from_bits)
bases = st.lists(nonzero, min_size=1, max_size=4)
orthonormal_bases = st.lists(st.integers(0, 3), min_size=16, max_size=16).map(from_labels)
whole_bases = st.builds(lambda some, phis: some + phis, bases, orthonormal_bases)
literal_lists = st.dictionaries(st.integers(0, 3), st.booleans(), min_size=1).map(
    lambda signs: [X[i] if sign else ~X[i] for i, sign in signs.items()]
)
clauses = literal_lists.map(total)


def any_expansion(data, f, base):
    return expand(f, base, [cofactors(f, g).member(data.draw(functions)) for g in base])


@seeded
@given(functions, st.sampled_from(NAMES))
def test_boole_shannon(f, name):
    expansion = boole_shannon(f, X[NAMES.index(name)])
    assert expansion.sum() == expansion.dual() == f
    for alpha, value in zip(expansion.coefficients, (1, 0), strict=True):
        assert all(alpha(point) == f(point | {name: value}) for point in POINTS)


@seeded
@given(functions, clauses)
def test_the_expansion_in_orthonormal_terms_and_its_dual(f, C):
    terms = [*disjoint_chain(C), ~C]
    expansion = orthonormal_expansion(f, terms)
    assert list(expansion.coefficients) == [f / t for t in terms]
    assert expansion.sum() == expansion.dual() == f


@seeded
@given(functions, orthonormal_bases, st.data())
def test_the_orthonormal_expansion_with_any_coefficients(f, base, data):
    assert is_orthonormal(base)
    assert orthonormal_expansion(f, base).sum() == any_expansion(data, f, base).dual() == f


@seeded
@given(functions, nonzero, functions)
def test_lemma_1(f, g, p):
    xi = cofactors(f, g)
    for alpha in (p, xi.member(p), xi.least, xi.greatest):
        agrees = all(alpha(point) == f(point) for point in POINTS if g(point))
        assert (alpha in xi) == agrees == (alpha & g == f & g)
        assert (alpha in xi) == (xi.member(alpha) == alpha)
    assert xi.member(p) == f & g | p & ~g
    assert xi.member(p) in xi


def test_the_size_is_the_number_of_members():
    a, b = variables("a b")
    minterms = [a & b, a & ~b, ~a & b, ~a & ~b]
    everything = [
        reduce(operator.or_, c, a & 0) for k in range(5) for c in combinations(minterms, k)
    ]
    for f, g in product(everything, everything[1:]):
        xi = cofactors(f, g)
        assert xi.size == sum(alpha in xi for alpha in everything)


@seeded
@given(functions, nonzero, functions, functions)
def test_proposition_1(f, g, p, r):
    xi = cofactors(f, g)
    alpha, beta = xi.member(p), xi.member(r)
    assert alpha | beta in xi
    assert alpha & beta in xi
    assert ~alpha == cofactors(~f, g).member(~p)
    assert xi.size == cofactors(~f, g).size


@seeded
@given(functions, nonzero.filter(lambda g: g != 1), functions, functions)
def test_proposition_2(f, g, p, r):
    assert cofactors(f, g).member(p) & g | cofactors(f, ~g).member(r) & ~g == f
    assert boole_shannon(f, g).sum() == f


@seeded
@given(functions, bases, st.data())
def test_theorem_1(f, base, data):
    covered = f & total(base)
    assert any_expansion(data, covered, base).sum() == covered
    if f != covered:
        with pytest.raises(CoverError) as refusal:
            expand(f, base)
        assert f(refusal.value.point) == 1
        assert total(base)(refusal.value.point) == 0


@pytest.mark.parametrize("operation", [operator.or_, operator.and_, operator.xor])
@seeded
@given(functions, functions, bases, st.data())
def test_proposition_3_and_its_identities(operation, f, h, base, data):
    f, h = f & total(base), h & total(base)
    result = operation(any_expansion(data, f, base), any_expansion(data, h, base))
    for gamma, g in zip(result.coefficients, base, strict=True):
        assert gamma in cofactors(operation(f, h), g)
    assert result.sum() == operation(f, h)


@seeded
@given(functions, whole_bases, st.data())
def test_the_complement(f, base, data):
    result = ~any_expansion(data, f, base)
    assert all(c in cofactors(~f, g) for c, g in zip(result.coefficients, base, strict=True))
    assert result.sum() == ~f


@seeded
@given(functions, st.lists(functions, min_size=4, max_size=4), whole_bases, st.data())
def test_composition(f, hs, base, data):
    inner = dict(zip(NAMES, hs, strict=True))
    result = compose(f, {name: any_expansion(data, h, base) for name, h in inner.items()}).sum()
    assert all(result(p) == f({name: h(p) for name, h in inner.items()}) for p in POINTS)


@seeded
@given(st.just(ZERO) | functions, bases, st.data())
def test_theorem_2(f, base, data):
    f &= total(base)
    witnesses = list(any_expansion(data, f, base).witnesses())
    assert [i for i, _ in witnesses] == [i for i, g in enumerate(base) if f & g != 0]
    assert all(f(solution) and base[i](solution) for i, solution in witnesses)
    assert consistency(f, base) == (witnesses[0] if f != 0 else None)


@seeded
@given(st.just(ZERO) | functions, orthonormal_bases)
def test_corollary_1(f, base):
    expansion = orthonormal_expansion(f, base)
    assert (consistency(f, base) is None) == (f == 0)
    for point in POINTS:
        pairs = zip(expansion.coefficients, base, strict=True)
        assert sum(alpha(point) & phi(point) for alpha, phi in pairs) == f(point)


@seeded
@given(st.lists(clauses, min_size=1, max_size=10))
def test_corollary_2(factors):
    f = reduce(operator.and_, factors)
    for C in factors:
        qs = list(partial_assignments(C))
        witness = consistency(f, qs)
        assert (witness is not None) == any(f / q != 0 for q in qs) == (f != 0)
        assert witness is None or (f & qs[witness.index])(witness.solution)


@seeded
@given(literal_lists)
def test_the_assignments_of_a_clause(literals):
    C = total(literals)
    qs, chain = list(partial_assignments(C)), list(disjoint_chain(C))
    assert set(sat_set(C)) == set(literals)
    assert len(set(qs)) == 2 ** len(literals) - 1
    assert total(qs) == total(chain) == C
    assert all(s & t == 0 for s, t in combinations(chain, 2))
