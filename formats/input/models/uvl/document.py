"""One UVL file as sections of indented lines, and the files that it imports."""

import os
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from cofactor.common.errors import InputError
from cofactor.formats.input.limits import MAX_BYTES
from cofactor.formats.input.models.lines import error_at, quoted, whole
from cofactor.formats.input.source import Source, Text

from .words import QUOTES, REFERENCE, unquoted

Row = tuple[int, int, str]
"""Its line, its depth within the section, and its text."""

_LEVEL = (
    r"(Boolean|Arithmetic|Type)"
    r"(\.(\*|group-cardinality|feature-cardinality|aggregate-function|string-constraints))?"
)
_BREAK = "\v"
"""Stands for a line end inside a comment, which counts but does not end the line."""


@dataclass
class Document:
    name: str
    path: str | None
    sections: dict[str, list[Row]]
    imports: dict[str, "Document"] = field(default_factory=dict)
    """By alias."""


def with_imports(text: Text) -> Document:
    """An import's path starts from the folder of the file that has it."""
    main = _document(text)
    known = {os.path.realpath(main.path): main} if main.path else {}
    stack = [(main, iter(main.sections.get("imports", ())))]
    while stack:
        document, rows = stack[-1]
        if (row := next(rows, None)) is None:
            stack.pop()
            continue
        try:
            alias, path = _import_of(document, row)
            if (imported := known.get(real := os.path.realpath(path))) is None:
                source = Source(path, MAX_BYTES, text.deadline)
                imported = _document(Text(source.name, path, source.pieces(), text.deadline))
                known[real] = imported
                stack.append((imported, iter(imported.sections.get("imports", ()))))
            elif any(imported is one for one, _ in stack):
                circle = " imports ".join([*(one.name for one, _ in stack), imported.name])
                raise InputError(f"the imports lead in a circle: {circle}")
        except InputError as error:
            raise error_at(document.name, row[0], error) from None
        document.imports[alias] = imported
    return main


def _import_of(document: Document, row: Row) -> tuple[str, str]:
    match = re.fullmatch(rf"({REFERENCE})(?:\s+as\s+({REFERENCE}))?", row[2])
    if not match or row[1] or "\0" in row[2]:
        raise InputError(f"expected an import, as in 'parts.Wheel as w', not {quoted(row[2])}")
    if (alias := unquoted(match[2] or match[1])) in document.imports:
        raise InputError(f"two imports are called {quoted(alias)}: rename one with 'as'")
    parts = map(unquoted, re.findall(r'"[^"]+"|[^."]+', match[1]))
    folder = os.path.dirname(document.path or "")  # noqa: PTH120 (start-up time)
    return alias, os.path.join(folder, *parts) + ".uvl"  # noqa: PTH118


def _document(text: Text) -> Document:
    sections: dict[str, list[Row]] = {}
    rows: list[Row] | None = None
    indents: list[int] = []
    for number, indent, line in _lines(text):
        if not indents or indent > indents[-1]:
            indents.append(indent)
        while indent < indents[-1] and len(indents) > 1:
            indents.pop()
        if indent != indents[-1]:
            cause = "this line is indented like none above it (a tab counts up to 8 blanks)"
            raise error_at(text.name, number, cause)
        if len(indents) > 1 and rows is not None:
            rows.append((number, len(indents) - 2, line))
        elif line in ("include", "imports", "features", "constraints") and line not in sections:
            rows = sections[line] = []
        elif sections or not re.fullmatch(rf"namespace\s+{REFERENCE}", line):
            cause = f"expected a new section, such as 'features', or an indent, not {quoted(line)}"
            raise error_at(text.name, number, cause)
    for number, _, line in sections.get("include", ()):
        if not re.fullmatch(_LEVEL, line):
            raise error_at(text.name, number, f"{quoted(line)} is no language level")
    if not sections.get("features"):
        raise error_at(text.name, 1, "has no features: expected 'features', and a root under it")
    return Document(text.name, text.path, sections)


def _lines(text: Text) -> Iterator[tuple[int, int, str]]:
    """The number, indent and text of each. A line goes on while a bracket is open."""
    content = whole(text).replace(_BREAK, " ")
    if "//" in content or "/*" in content:
        content = re.sub(rf"(?s)({QUOTES})|//[^\n]*+|/\*(?:.*?\*/[ \t]*|(.*))", _blanked, content)
    has_breaks = _BREAK in content
    held: list[str] = []
    number = first = indent = opened = 0
    for raw in content.split("\n"):
        number += 1
        if line := raw.strip():
            if not held:
                margin = raw[: raw.index(line[0])]
                first, indent = number, len(margin.expandtabs())
                if has_breaks:
                    first += margin.count(_BREAK)
                    indent = len(margin.replace(_BREAK, "").expandtabs())
            if held or "(" in line or "{" in line or "[" in line:
                text.deadline.check()
                bare = re.sub(QUOTES, "", line) if '"' in line or "'" in line else line
                opened += sum(map(bare.count, "([{")) - sum(map(bare.count, ")]}"))
                held.append(line)
                if opened <= 0:
                    yield first, indent, " ".join(held)
                    held, opened = [], 0
            else:
                yield first, indent, line
        if has_breaks:
            number += raw.count(_BREAK)
    if held:
        raise error_at(text.name, first, "a bracket is not closed")


def _blanked(match: re.Match[str]) -> str:
    """A comment that is not closed stays, and is refused as text."""
    if match[1] is not None or match[2] is not None:
        return match[0]
    follows_text = not match.string[match.start() - 1 : match.start() or None][:1].isspace()
    return " " * (follows_text and match.start() > 0) + _BREAK * match[0].count("\n")
