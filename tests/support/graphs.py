"""Random graphs whose solutions are known, cut into fragments by a writer of their own.

They reach what the engines make rarely: shared tasks, false children, seeds, and late parents.
"""

import math
import random
from dataclasses import dataclass, field, replace
from itertools import count, product

from cofactor.answers.answer import Answer
from cofactor.api.solutions import Solutions
from cofactor.common.tasks import ROOT, Fragment

from .oracle import formula_of

AND, OR, ANY, LEAF, HOLE, NUMBER = range(6)


@dataclass(eq=False)
class Node:
    kind: int
    children: list = field(default_factory=list)
    literals: list = field(default_factory=list)  # of a hole, its seed or None
    variables: list = field(default_factory=list)  # the free ones, or a leaf's
    rows: list = field(default_factory=list)


def solutions_of(node):
    """Each a frozenset of literals."""
    below = [solutions_of(child) for child in node.children]
    if node.kind == LEAF:
        places = list(enumerate(node.variables))
        return {frozenset(v if row >> i & 1 else -v for i, v in places) for row in node.rows}
    if node.kind != AND:
        return set().union(*below)
    factors = [[node.literals], *([[v], [-v]] for v in node.variables), *below]
    return {frozenset().union(*parts) for parts in product(*factors)}


def expected_rows(node):
    return {tuple(sorted(solution, key=abs)) for solution in solutions_of(node)}


class Grower:
    def __init__(self, seed, holes=0.3):
        self.random, self._holes, self._made = random.Random(seed), holes, {}

    def root(self, variables, open_ones=12):
        """All but a few of the variables are fixed, so that rows are wide and lists short."""
        variables = self.random.sample(list(variables), len(variables))
        fixed = [self._sign(v) for v in variables[open_ones:]]
        return Node(AND, [self.grow(variables[:open_ones])], fixed)

    def grow(self, variables):
        earlier = self._made.setdefault(frozenset(variables), [])
        if earlier and self.random.random() < 0.5:
            return self.random.choice(earlier)
        node = self._fresh(self.random.sample(variables, len(variables)))
        if self.random.random() < self._holes:
            known = sorted(map(sorted, solutions_of(node)))
            seeded = known and self.random.random() < 0.6
            node = Node(HOLE, [node], self.random.choice(known) if seeded else None)
        earlier.append(node)
        return node

    def _sign(self, variable):
        return self.random.choice([variable, -variable])

    def _fresh(self, variables):
        draw, size = self.random.random(), len(variables)
        if draw < 0.03:
            return Node(OR)
        if not variables:
            return Node(ANY, [self.grow([]), self.grow([])]) if draw < 0.2 else Node(AND)
        if draw < 0.25 and size <= 12:
            rows = self.random.sample(range(2**size), self.random.randint(1, 2**size))
            return Node(LEAF, variables=variables, rows=sorted(rows))
        if draw < 0.65:  # A chain of decisions.
            chain = [self._sign(v) for v in variables[: self.random.randint(1, 2)]]
            terms = [[*(-x for x in chain[:i]), *chain[i : i + 1]] for i in range(len(chain) + 1)]
            return Node(OR, [Node(AND, [self.grow(variables[len(t) :])], t) for t in terms])
        cuts = sorted(self.random.choices(range(size + 1), k=3))
        fixed, free = variables[: cuts[0] // 2], variables[cuts[0] // 2 : cuts[0]]
        parts = [variables[a:b] for a, b in zip(cuts, [*cuts[1:], size], strict=True)]
        return Node(AND, list(map(self.grow, parts)), list(map(self._sign, fixed)), free)


def number(value):
    out = bytearray()
    while value >= 0x80:
        out.append(value & 0x7F | 0x80)
        value >>= 7
    return bytes([*out, value])


def numbers(values):
    return number(len(values)) + b"".join(map(number, values))


def literal_list(literals):
    return numbers([2 * abs(literal) + (literal < 0) for literal in literals])


def has_hole(node):
    return node.kind == HOLE or any(map(has_hole, node.children))


class Session:
    """Writes fragments as an engine does: a node without holes is written only once."""

    def __init__(self, name, task_of):
        self._name, self._task_of = name, task_of
        self._ids, self._next = {}, 2

    def fragment(self, task, root):
        self._nodes, self._leaves, self._tally, self._children = [], [], [], []
        first, top = self._next, self._node(root)
        self._count(root)
        parts = map(b"".join, (self._nodes, self._leaves, self._tally))
        return Fragment(task, self._name, first, self._next, top, *parts, tuple(self._children))

    def _hole(self, node):
        task = self._task_of(node.children[0])
        if task not in self._children:
            self._children.append(task)
        return (
            bytes([HOLE]) + number(self._children.index(task)) + number(node.literals is not None)
        )

    def _node(self, node):
        if node in self._ids:
            return self._ids[node]
        record = bytes([node.kind])
        if node.kind == HOLE:
            record = self._hole(node) + literal_list(node.literals or [])
        elif node.kind == LEAF:
            words = {}
            for row in node.rows:
                words[row // 64] = words.get(row // 64, 0) | 1 << row % 64
            table = (number(index) + bits.to_bytes(8, "little") for index, bits in words.items())
            self._leaves += [numbers(node.variables), number(len(words)), *table]
        else:
            if node.kind == AND:
                record += literal_list(node.literals) + numbers(node.variables)
            record += numbers(list(map(self._node, node.children)))
        self._nodes.append(record)
        self._next += 1
        if not has_hole(node):
            self._ids[node] = self._next - 1
        return self._next - 1

    def _count(self, node):
        if not has_hole(node):
            return self._tally_node(bytes([NUMBER]) + numbers([len(solutions_of(node))]))
        if node.kind == HOLE:
            return self._tally_node(self._hole(node) + numbers([]))
        children = list(map(self._count, node.children))
        if node.kind != AND:
            return self._tally_node(bytes([node.kind]) + numbers(children))
        children.append(self._tally_node(bytes([NUMBER]) + numbers([2 ** len(node.variables)])))
        return self._tally_node(bytes([AND, 0, 0]) + numbers(children))

    def _tally_node(self, record):
        self._tally.append(record)
        return len(self._tally) + 1


def fragments_of(root, rng, core=math.inf):
    """In an order that commits could have, from two sessions, with some tasks done twice.

    All but the first `core` stand alone.
    """
    tasks, waiting, ids = {root: ROOT.id}, [(root, ROOT.id)], count(1)

    def task_of(node):
        if node not in tasks:
            tasks[node] = f"{next(ids):032x}"
            waiting.append((node, tasks[node]))
        return tasks[node]

    sessions, fragments = [Session(name, task_of) for name in "ab"], []
    while waiting:
        node, task = waiting.pop(rng.randrange(len(waiting)))
        if len(fragments) >= core:
            tasks.clear()
            fragments.append(replace(Session("c", task_of).fragment(task, node), alone=True))
            continue
        fragments.append(rng.choice(sessions).fragment(task, node))
        if rng.random() < 0.05:
            waiting.append((node, task))
        if rng.random() < 0.05:
            fragments.append(rng.choice(fragments))
    return fragments


def link(formula, fragments):
    answer = Answer(formula)
    for fragment in fragments:
        answer.add(fragment)
    return answer


def random_job(seed, holes=0.3, core=math.inf):
    """A formula that gives only the variables, the fragments, and the solutions."""
    grower = Grower(seed, holes)
    rng = grower.random
    width = rng.choice([0, 1, 5, 9, 12, 30, 64, 65, 128, 200])
    projection = rng.sample(range(1, 2 * width + 2), width) if rng.random() < 0.5 else None
    formula = formula_of(width if projection is None else 2 * width + 1, [], projection)
    root = grower.root(formula.shown, rng.choice([6, 9, 12]))
    return formula, fragments_of(root, rng, core), expected_rows(root)


def found_in(answer):
    """Those found so far."""
    return Solutions(answer.formula, answer.segments())
