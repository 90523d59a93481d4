"""Draws the boxes from left to right: as SVG that needs no other program, or for Graphviz."""

from __future__ import annotations

from html import escape
from unicodedata import east_asian_width

from .boxes import Box, Kind

COLOURS: dict[Kind, tuple[str, str]] = {
    "or": ("#e7f0fb", "#2f6db5"),
    "and": ("#fdf3dc", "#b07d12"),
    "leaf": ("#e5f5e6", "#2e8540"),
    "false": ("#fbe9e7", "#c0392b"),
    "shared": ("#f1eafa", "#7449b0"),
    "omitted": ("#f4f4f4", "#777777"),
}
"""The fill and the border."""

DASHED: set[Kind] = {"shared", "omitted"}
FONT = "'DejaVu Sans Mono', Menlo, Consolas, monospace"

# In pixels. A character of a monospace font is at most 0.62 times as wide as the font's size.
FONT_SIZE, CHARACTER, LINE = 13, 8.1, 17
PADDING, MARGIN, ROW_GAP, COLUMN_GAP = 8, 16, 10, 36


def svg(root: Box, caption: list[str]) -> str:
    boxes = root.walk()
    place = _places(boxes, top=MARGIN + LINE * (len(caption) + 1))
    right = max(place[box][0] + _width(box.lines) for box in boxes)
    width = max(right, MARGIN + _width(caption)) + MARGIN
    height = max(place[box][1] + _height(box) for box in boxes) + MARGIN
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" font-family="{FONT}" font-size="{FONT_SIZE}">',
        f'<rect width="{width}" height="{height}" fill="white"/>',
        *_texts(caption, MARGIN, MARGIN),
    ]
    for box in boxes:
        x, y = place[box]
        fill, border = COLOURS[box.kind]
        dashes = ' stroke-dasharray="5 3"' * (box.kind in DASHED)
        for child in box.children:
            end_x, end_y = place[child][0], place[child][1] + _height(child) // 2
            parts.append(
                f'<path d="M{x + _width(box.lines)} {y + _height(box) // 2}'
                f'H{end_x - COLUMN_GAP // 2}V{end_y}H{end_x}" fill="none" stroke="{border}"/>'
            )
        parts.append(
            f'<rect x="{x}" y="{y}" width="{_width(box.lines)}" height="{_height(box)}" rx="5" '
            f'fill="{fill}" stroke="{border}"{dashes}/>'
        )
        parts += _texts(box.lines, x + PADDING, y + PADDING)
    return "\n".join([*parts, "</svg>\n"])


def dot(root: Box, caption: list[str]) -> str:
    boxes = [box for box in root.walk() if not box.same_as]
    number = {box: i for i, box in enumerate(boxes)}
    parts = [
        "digraph decomposition {",
        "  graph [rankdir=LR, fontname=monospace, labelloc=t, labeljust=l]",
        f"  label={_label(caption)}",
        "  node [shape=box, fontname=monospace, margin=0.15]",
    ]
    for box in boxes:
        fill, border = COLOURS[box.kind]
        style = "rounded,filled" + ",dashed" * (box.kind in DASHED)
        parts.append(
            f'  n{number[box]} [label={_label(box.lines)}, style="{style}", '
            f'fillcolor="{fill}", color="{border}"]'
        )
        parts += [f"  n{number[box]} -> n{number[c.same_as or c]}" for c in box.children]
    return "\n".join([*parts, "}\n"])


def _places(boxes: list[Box], top: int) -> dict[Box, tuple[int, int]]:
    """The top left corners. Each subtree has a band of its own, so no two boxes overlap."""
    band: dict[Box, int] = {}
    for box in reversed(boxes):
        band[box] = max(_height(box) + ROW_GAP, sum(band[child] for child in box.children))
    corners = {boxes[0]: (MARGIN, top)}
    place = {}
    for box in boxes:
        x, y = corners[box]
        place[box] = x, y + (band[box] - ROW_GAP - _height(box)) // 2
        y += (band[box] - sum(band[child] for child in box.children)) // 2
        for child in box.children:
            corners[child] = x + _width(box.lines) + COLUMN_GAP, y
            y += band[child]
    return place


def _width(lines: list[str]) -> int:
    cells = max(sum(2 if east_asian_width(c) in "WF" else 1 for c in line) for line in lines)
    return round(cells * CHARACTER) + 2 * PADDING


def _height(box: Box) -> int:
    return len(box.lines) * LINE + 2 * PADDING


def _texts(lines: list[str], x: int, y: int) -> list[str]:
    bold = ' font-weight="bold"'
    return [
        f'<text x="{x}" y="{y + FONT_SIZE + i * LINE}" xml:space="preserve"{bold * (i == 0)}>'
        f"{escape(line, quote=False)}</text>"
        for i, line in enumerate(lines)
    ]


def _label(lines: list[str]) -> str:
    """Graphviz reads backslashes and HTML entities even in a plain label."""
    escapes = str.maketrans({"\\": "\\\\", '"': '\\"', "&": "&amp;"})
    return '"' + "".join(f"{line.translate(escapes)}\\l" for line in lines) + '"'
