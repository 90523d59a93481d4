"""The partial assignments that a clause defines (section 4.1). Each is a term, for use in f / q."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator, Sequence
from functools import reduce

from cofactor.common.errors import InputError

from . import cnf
from .function import Function, literals_of, variables


def sat_set(C: Function) -> list[Function]:
    """s(C): the literals of the clause, each of which satisfies it."""
    denied = literals_of(~C)
    if denied is None:
        raise InputError(f"{C} is not a clause: expected a sum of literals, other than 1")
    X = dict(zip(C.variables, variables(C.variables), strict=True))
    return [~X[name] if value else X[name] for name, value in denied.items()]


def partial_assignments(C: Function) -> Iterator[Function]:
    """q(C): every non-empty subset of s(C), in the order of the paper's tables. They overlap."""
    return _terms(cnf.subsets, sat_set(C))


def disjoint_chain(C: Function) -> Iterator[Function]:
    """l1, l1'l2, l1'l2'l3, ...: they sum to C as q(C) does, but no two share a point."""
    return _terms(cnf.chain, sat_set(C))


def _terms(
    assignments: Callable[[Sequence[int]], Iterator[cnf.Assignment]], s: list[Function]
) -> Iterator[Function]:
    for q in assignments(range(1, len(s) + 1)):
        yield reduce(operator.and_, (s[i - 1] if i > 0 else ~s[-i - 1] for i in q))
