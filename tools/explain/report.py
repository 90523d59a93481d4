"""A whole explanation: what the formula is, the tree, what was left out, and the total."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Literal, NamedTuple

from cofactor.common.algebra.notation import Notation
from cofactor.common.constraints import encode
from cofactor.common.errors import InputError
from cofactor.common.formula import Formula
from cofactor.common.numbers import decimal, plural
from cofactor.common.tasks import Options
from cofactor.worker.engines.reference.decompose import DEFAULT_N0

from . import pictures
from .boxes import Box, boxes_of
from .estimate import estimate
from .tree import Tree
from .wording import short

_DRAWERS = {".svg": pictures.svg, ".dot": pictures.dot, ".gv": pictures.dot}


class View(NamedTuple):
    split: Literal["block", "clause"] = "block"
    n0: int | None = None
    depth: int | None = None
    """How many levels of splits to open. None opens about a screenful."""
    names: bool = False


def as_text(formula: Formula, view: View) -> str:
    formula = encode(formula)
    report = _Report(formula, view)
    total = "unknown" if report.count is None else decimal(report.count)
    lines = [report.heading, "", *_indented(report.root), "", *report.notes()]
    return "\n".join([*lines, f"Solutions: {total}", *estimate(formula, report.options), ""])


def drawn(formula: Formula, view: View, ending: str) -> str:
    """The picture, in the format that a file's ending asks for."""
    draw = _DRAWERS.get(ending.lower())
    if draw is None:
        raise InputError("a picture's name must end in .svg or .dot; without -o it is text")
    report = _Report(encode(formula), view)
    heading = f"{report.heading}. Solutions: {short(report.count)}"
    return draw(report.root, [heading, *report.notes()])


class _Report:
    def __init__(self, formula: Formula, view: View) -> None:
        split, n0, depth, names = view
        if n0 is None:  # Low enough that even a tiny formula shows a split.
            n0 = max(1, min(DEFAULT_N0, len(set(map(abs, formula.literals)) - {0}) - 1))
        self.options = Options("reference", split, n0)
        root = Tree(formula, self.options, depth).root
        self.count = root.count
        self.root = boxes_of(root, Notation(formula.names if names else {}))
        shown = "" if formula.projection is None else f" ({len(formula.projection)} shown)"
        self.heading = (
            f"{plural(formula.variables, 'variable')}{shown}, "
            f"{plural(formula.literals.count(0), 'clause')}; {split} split, n0 = {n0}"
        )

    def notes(self) -> Iterator[str]:
        omitted = [box.lines[0] for box in self.root.walk() if box.kind == "omitted"]
        if omitted:
            yield f"Left out: the parts marked 'not opened' or 'more' ({len(omitted)} of them)."
            yield "--depth N opens N levels, and --assume looks into one branch."
        if any(heading.endswith("?") for heading in omitted):
            yield "A count is ? where it took too long: `cofactor count` finds the total."


def _indented(root: Box) -> Iterator[str]:
    pending = [(root, "", "")]
    while pending:
        box, before_heading, before_rest = pending.pop()
        yield before_heading + box.lines[0]
        rail = "│ " if box.children else "  "
        yield from (before_rest + rail + line for line in box.lines[1:])
        for i, child in enumerate(reversed(box.children)):
            joint, below = ("├─ ", "│  ") if i else ("└─ ", "   ")
            pending.append((child, before_rest + joint, before_rest + below))
