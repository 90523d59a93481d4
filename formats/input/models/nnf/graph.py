"""Checks that nodes are a d-DNNF, and writes them as the kernel's graph.

A set of variables is an integer, with a bit for each.
"""

from itertools import combinations
from typing import NamedTuple

from cofactor.common.deadline import Deadline
from cofactor.common.formula import Literals
from cofactor.kernel.search import Builder, Piece, Value


class Node(NamedTuple):
    is_or: bool
    edges: list[tuple[int | None, Literals]]
    """Each is the place of a child, if it has one, and literals that hold with it."""
    line: int


class NotCompiledError(Exception):
    """With the line, and what is not as in a d-DNNF."""


class _Part(NamedTuple):
    value: Value
    variables: int
    true: int
    false: int
    """With `true`, the variables that have one value in all its solutions."""


def graph_of(nodes: list[Node], variables: int, deadline: Deadline) -> Piece:
    builder, parts = Builder(False), list[_Part]()
    for node in nodes:
        deadline.check()
        edges = [([] if child is None else [parts[child]], term) for child, term in node.edges]
        if node.is_or:
            branches = [_conjunction(builder, *edge, node.line) for edge in edges]
            parts.append(_disjunction(builder, branches, node.line, deadline))
        else:
            children = [part for below, _ in edges for part in below]
            term = tuple(x for _, literals in edges for x in literals)
            parts.append(_conjunction(builder, children, term, node.line))
    return builder.finish(_smoothed(builder, parts[-1], (2 << variables) - 2))


def _conjunction(builder: Builder, parts: list[_Part], term: Literals, line: int) -> _Part:
    if any(part.value.is_false for part in parts):
        return _Part(builder.disjunction([]), 0, 0, 0)
    true, false = sum(1 << x for x in {*term} if x > 0), sum(1 << -x for x in {*term} if x < 0)
    variables, size = true | false, len(term)
    for part in parts:
        variables, size = variables | part.variables, size + part.variables.bit_count()
        true, false = true | part.true, false | part.false
    if size != variables.bit_count():
        raise NotCompiledError(line, "the parts of a conjunction share a variable")
    value = builder.conjunction(term, [], [part.value for part in parts])
    return _Part(value, variables, true, false)


def _disjunction(builder: Builder, branches: list[_Part], line: int, deadline: Deadline) -> _Part:
    branches = [branch for branch in branches if not branch.value.is_false]
    for a, b in combinations(branches, 2):
        deadline.check()
        if not (a.true & b.false or a.false & b.true):
            raise NotCompiledError(line, "no literal tells two branches apart")
    variables, true, false = 0, -bool(branches), -bool(branches)
    for branch in branches:
        variables |= branch.variables
        true, false = true & branch.true, false & branch.false
    value = builder.disjunction([_smoothed(builder, branch, variables) for branch in branches])
    return _Part(value, variables, true, false)


def _smoothed(builder: Builder, part: _Part, variables: int) -> Value:
    """Over all these variables: those that it does not have are free."""
    if part.variables == variables or part.value.is_false:
        return part.value
    bits, free = f"{variables ^ part.variables:b}"[::-1], [0]
    while (v := bits.find("1", free[-1] + 1)) > 0:
        free.append(v)
    return builder.conjunction([], free[1:], [part.value])
