"""Checks that nodes are a d-DNNF, and writes them as the kernel's graph.

A set of variables is an integer, with a bit for each. Disjoint branches cannot be proved quickly in
general: a compiler may have told them apart by a variable that is hidden now.
"""

from collections import defaultdict
from itertools import combinations
from random import Random
from typing import NamedTuple

from cofactor.common.deadline import Deadline
from cofactor.common.formula import Literals
from cofactor.kernel.search import Builder, Piece, Value

SAMPLES = 4096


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
    builder, parts, is_proved = Builder(keeps_trace=True), list[_Part](), True
    for node in nodes:
        deadline.check()
        edges = [([] if child is None else [parts[child]], term) for child, term in node.edges]
        if node.is_or:
            branches = [_conjunction(builder, *edge, node.line) for edge in edges]
            branches = [branch for branch in branches if not branch.value.is_false]
            is_proved = is_proved and _differ_by_literals(branches, deadline)
            parts.append(_disjunction(builder, branches))
        else:
            children = [part for below, _ in edges for part in below]
            term = tuple(x for _, literals in edges for x in literals)
            parts.append(_conjunction(builder, children, term, node.line))
    if not is_proved:
        _look_for_overlap(nodes, _samples(nodes, parts, deadline), deadline)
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


def _differ_by_literals(branches: list[_Part], deadline: Deadline) -> bool:
    for a, b in combinations(branches, 2):
        deadline.check()
        if not (a.true & b.false or a.false & b.true):
            return False
    return True


def _samples(nodes: list[Node], parts: list[_Part], deadline: Deadline) -> dict[int, int]:
    """Random solutions, as the rows in which each variable is true."""
    rng = Random(0)
    columns: dict[int, int] = defaultdict(lambda: rng.getrandbits(SAMPLES))
    reaching = {len(nodes) - 1: (1 << SAMPLES) - 1}
    for place, (is_or, edges, _) in reversed(list(enumerate(nodes))):
        deadline.check()
        rows = reaching.pop(place, 0)
        open_edges = [(c, term) for c, term in edges if c is None or not parts[c].value.is_false]
        shares = [rows]
        while is_or and len(shares) < len(open_edges):
            whole, coin = shares.pop(0), rng.getrandbits(SAMPLES)
            shares += whole & coin, whole & ~coin
        for index, (child, term) in enumerate(open_edges):
            share = shares[index * is_or]
            if child is not None:
                reaching[child] = reaching.get(child, 0) | share
            for x in term:
                columns[abs(x)] = columns[x] | share if x > 0 else columns[-x] & ~share
    return columns


def _look_for_overlap(nodes: list[Node], columns: dict[int, int], deadline: Deadline) -> None:
    every, tables = (1 << SAMPLES) - 1, list[int]()
    for is_or, edges, line in nodes:
        deadline.check()
        table = 0 if is_or else every
        for child, term in edges:
            rows = every if child is None else tables[child]
            for x in term:
                rows &= columns[x] if x > 0 else ~columns[-x]
            if is_or and table & rows:
                raise NotCompiledError(line, "two branches share a solution")
            table = table | rows if is_or else table & rows
        tables.append(table)


def _disjunction(builder: Builder, branches: list[_Part]) -> _Part:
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
