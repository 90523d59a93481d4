"""Short forms of what may be huge: counts, and lists of clauses or variables."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TypeVar

from cofactor.common.numbers import brief, plural

T = TypeVar("T")

WIDTH = 56
"""The characters in a line, which only a single long item may pass."""

LONGEST_ITEM = 80


def short(count: int | None) -> str:
    if count is None:
        return "?"
    return brief(count).replace(",", "")


def listed(
    label: str,
    items: Sequence[T],
    write: Callable[[T], str],
    noun: str,
    between: str = "",
    max_lines: int = 2,
) -> list[str]:
    """The label and the items in a few lines, which end in their number if some are left."""
    lines = [label]
    for i, item in enumerate(items):
        text = write(item)
        if len(text) > LONGEST_ITEM:
            text = f"{text[: LONGEST_ITEM - 1]}…"
        text += between * (i + 1 < len(items))
        if i and len(lines[-1]) + len(text.rstrip()) > WIDTH:
            if len(lines) == max_lines:
                lines[-1] = f"{lines[-1].rstrip()} … ({plural(len(items), noun)})"
                break
            lines.append(" " * len(label))
        lines[-1] += text
    return [line.rstrip() for line in lines]
