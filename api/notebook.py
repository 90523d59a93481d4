"""What Jupyter shows: progress during a long call, and a small table for an answer."""

from collections.abc import Sequence
from html import escape
from importlib import import_module
from typing import Any

from cofactor.common import defaults
from cofactor.common.formula import Formula
from cofactor.common.numbers import plural
from cofactor.formats.output.formats import Format

from .progress import Reporter

ROWS, COLUMNS = 5, 20


class NotebookProgress(Reporter):
    """One output of the cell, which is updated in place and is empty at the end."""

    def __init__(self) -> None:
        super().__init__(defaults.PROGRESS_DELAY)
        self._output: Any = None

    def clear(self) -> None:
        if self._output:
            self._output.update({"text/plain": "", "text/html": ""}, raw=True)

    def _draw(self, share: float, facts: Sequence[str]) -> None:
        text = ", ".join([f"{share:.0%}", *facts])
        html = f'<progress value="{share:.3f}"></progress> {escape(text)}'
        bundle = {"text/plain": text, "text/html": html}
        if self._output:
            self._output.update(bundle, raw=True)
        else:
            display = import_module("IPython.display").display
            self._output = display(bundle, raw=True, display_id=True)


def table(formula: Formula, count: int, rows: list[list[int]]) -> str:
    """The first rows and columns, with dots for the others."""

    def line(tag: str, cells: list[str]) -> str:
        cells = cells[:COLUMNS] + ["…"] * (len(cells) > COLUMNS)
        return f"<tr>{''.join(f'<{tag}>{escape(cell)}</{tag}>' for cell in cells)}</tr>"

    names = Format("csv", names=True).column_names(formula)
    body = [["1" if x > 0 else "0" for x in row] for row in rows]
    body += [["…"] * len(names)] * (count > len(rows))
    return (
        f"<table><thead>{line('th', names)}</thead>"
        f"<tbody>{''.join(line('td', cells) for cells in body)}</tbody></table>"
        f"<p>{plural(count, 'solution')} over {plural(len(names), 'variable')}</p>"
    )
