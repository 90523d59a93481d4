"""Puts the tree into words. The text, the SVG and the DOT file all show these boxes."""

from __future__ import annotations

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

from cofactor.common.algebra.cnf import Clauses
from cofactor.common.algebra.notation import Notation
from cofactor.common.numbers import plural

from .tree import MAX_COUNTED_BRANCHES, Branch, Node
from .wording import WIDTH, listed, short

Kind = Literal["or", "and", "leaf", "false", "shared", "omitted"]


@dataclass(eq=False)
class Box:
    kind: Kind
    lines: list[str]
    """The first is the heading, with the count."""
    children: list[Box] = field(default_factory=list)
    same_as: Box | None = None

    def walk(self) -> list[Box]:
        """This box and all below it, each after its parent."""
        boxes = [self]
        for box in boxes:
            boxes += box.children
        return boxes


def boxes_of(root: Branch, notation: Notation) -> Box:
    """A node that is reached twice is written out where it is nearest to the root."""
    words = _Words(notation)
    top = Box(_kind_of(root), words.branch(root))
    written: dict[Node, tuple[int, Box]] = {}
    pending = deque([(root, top)])
    while pending:
        branch, parent = pending.popleft()
        for node in branch.nodes:
            if node in written:
                number, box = written[node]
                parent.children.append(
                    Box("shared", [f"#{number} again: {short(node.count)}"], [], box)
                )
                continue
            box = words.node(node, len(written) + 1)
            written[node] = len(written) + 1, box
            parent.children.append(box)
            box.children = [Box(_kind_of(b), words.branch(b)) for b in node.branches]
            pending += zip(node.branches, list(box.children), strict=True)
            if node.more_branches:
                box.children.append(Box("omitted", [_more_branches(node)]))
        if more := len(branch.child.parts) - len(branch.nodes):
            heading = f"{plural(more, 'more component')}: {short(branch.count_of_more)}"
            parent.children.append(Box("omitted", [heading]))
    says_nothing = len(top.children) == 1 and not root.child.forced and not root.child.free
    return top.children[0] if says_nothing else top


class _Words:
    def __init__(self, notation: Notation) -> None:
        self._notation = notation

    def node(self, node: Node, number: int) -> Box:
        formula = self._clauses("C", node.C)
        if node.rows == []:
            return Box("false", [f"#{number} unsatisfiable: 0", *formula])
        if node.rows and not node.shown:
            return Box("leaf", [f"#{number} all hidden, and satisfiable: 1", *formula])
        size = plural(len(node.X), "variable")
        if node.rows:
            return Box(
                "leaf", [f"#{number} leaf of {size}: {node.count}", *formula, *self._rows(node)]
            )
        if not node.split:
            return Box("omitted", [f"#{number} not opened, {size}: {short(node.count)}", *formula])
        terms = [short(branch.count) for branch in node.branches]
        terms += [short(_count_of_more(node))] if node.more_branches else []
        X1, C1, C2, C3, _ = node.split
        lines = [
            f"#{number} split of {size}: {_equation(node.count, terms, '+')}",
            *self._literals("X1 = ", X1, "variable"),
            *self._clauses("C1", C1),
            *self._clauses("C2", C2),
            *self._clauses("C3", C3),
        ]
        return Box("or", lines)

    def branch(self, branch: Branch) -> list[str]:
        q, forced, free, parts = branch.child
        factors = [short(node.count) for node in branch.nodes]
        factors += [short(branch.count_of_more)] if len(parts) > len(branch.nodes) else []
        factors += [f"2^{len(free)}"] if free else []
        equation = _equation(branch.count, factors, "*")
        if not q:
            lines = [f"the formula: {equation}"]
        elif len(heading := f"q = {self._notation.term(q)}: {equation}") <= WIDTH:
            lines = [heading, *self._clauses("C2(q)", branch.C2q)]
        else:
            lines = [f"q: {equation}", *self._literals("q = ", q, "literal")]
            lines += self._clauses("C2(q)", branch.C2q)
        lines += ["conflict: a clause has lost all its literals"] if branch.is_conflict else []
        lines += self._literals("forced: ", forced, "literal") if forced else []
        lines += self._literals("free: ", free, "variable") if free else []
        return lines

    def _clauses(self, name: str, C: Clauses) -> list[str]:
        if not C:
            return [f"{name} = 1"]
        return listed(f"{name} = ", C, self._notation.clause, "clause")

    def _literals(self, label: str, literals: Sequence[int], noun: str) -> list[str]:
        return listed(label, literals, self._notation.literal, noun, ", ", max_lines=3)

    def _rows(self, node: Node) -> list[str]:
        def write(row: int) -> str:
            return self._notation.term(x if row >> i & 1 else -x for i, x in enumerate(node.shown))

        rows = sorted(node.rows or [])
        lines = listed("solutions: ", rows, write, "row", ", ")
        return [] if "…" in lines[-1] or len(lines[0]) > WIDTH else lines


def _kind_of(branch: Branch) -> Kind:
    return "false" if branch.count == 0 else "and"


def _equation(count: int | None, operands: list[str], operator: str) -> str:
    result, working = short(count), f" {operator} ".join(operands)
    if working in ("", result):
        return result
    if len(working) > WIDTH:
        return f"{result}, the {'sum' if operator == '+' else 'product'} of those below"
    return f"{result} = {working}"


def _count_of_more(node: Node) -> int | None:
    rest = node.count
    for branch in node.branches:
        rest = None if rest is None or branch.count is None else rest - branch.count
    return rest


def _more_branches(node: Node) -> str:
    at_least = "at least " * (node.more_branches == MAX_COUNTED_BRANCHES)
    return f"{at_least}{node.more_branches} more q: {short(_count_of_more(node))}"
