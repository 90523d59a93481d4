"""Expressions of sympy and CPMpy, against those libraries' own evaluation."""

import operator
import random
from itertools import product

import cpmpy
import pytest
import sympy

import cofactor
from support import models

NAMES = ["x2", "x10", "y"]


def built(tree, variables, connectives):
    def part(operand):
        return built(operand, variables, connectives)

    match tree:
        case "name", name:
            return variables[name]
        case "sum", terms, relation, bound:
            total = sum(int(4 * w) % 1000 * part(x) for w, x in terms)
            return models.RELATIONS[relation](total + variables["y"], int(4 * bound) % 1000)
    return connectives[tree[0]](*map(part, tree[1:]))


def rows_of(source):
    found = cofactor.solve(source, workers=1)
    return sorted(tuple(x > 0 for x in row) for row in found)


def test_sympy():
    symbols = dict(zip(NAMES, sympy.symbols(NAMES), strict=True))
    connectives = {"&": sympy.And, "|": sympy.Or, "^": sympy.Xor, "!": sympy.Not}
    connectives |= {"=>": sympy.Implies, "<=>": sympy.Equivalent}
    for seed in range(60):
        tree = models.expression(random.Random(seed), NAMES, list(connectives), 7)
        source = built(tree, symbols, connectives)
        source = sympy.ITE(symbols["y"], source, ~source) if seed % 2 else source
        used = [symbol for symbol in symbols.values() if symbol in source.free_symbols]
        rows = product((False, True), repeat=len(used))
        expected = [row for row in rows if source.subs(dict(zip(used, row, strict=True)))]
        assert rows_of(source) == expected, seed
    with pytest.raises(cofactor.InputError, match="sympy's LessThan is not read"):
        cofactor.count(symbols["y"] + symbols["x2"] <= 1)


def test_cpmpy():
    variables = {name: cpmpy.boolvar(name=name) for name in NAMES}
    connectives = {"&": operator.and_, "|": operator.or_, "^": operator.xor, "!": operator.invert}
    connectives |= {"=>": lambda a, b: a.implies(b), "<=>": operator.eq}
    for seed in range(60):
        tree = models.expression(random.Random(seed), NAMES, [*connectives, "sum"], 5)
        constraint, expected = built(tree, variables, connectives), []
        for row in product((False, True), repeat=3):
            for variable, value in zip(variables.values(), row, strict=True):
                variable._value = value
            expected += [row] * bool(constraint.value())
        assert rows_of(cpmpy.Model(constraint, sum(variables.values()) >= 0)) == expected, seed


def test_arrays_objectives_and_integers_of_cpmpy():
    x = cpmpy.boolvar(shape=4, name="x")
    model = cpmpy.Model(x[:2] | x[2:], cpmpy.sum([3, 2, 2, 1] * x) <= 4, True)
    assert cofactor.count(model, workers=1) == 3
    model.minimize(cpmpy.sum([5, 1, 1, 2] * x) + 10)
    assert cofactor.solve(model, workers=1).best() == [([-1, 2, 3, -4], 12)]
    with pytest.raises(cofactor.InputError, match="the integer variable 'n' is not read"):
        cofactor.count(cpmpy.Model(cpmpy.intvar(0, 5, name="n") > x[0]))
