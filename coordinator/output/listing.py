"""Writes the solutions of an answer as it grows, each exactly once."""

from collections.abc import Iterator

from cofactor.common.errors import InputError
from cofactor.common.formula import Formula
from cofactor.common.graph.segments import Segments
from cofactor.common.numbers import decimal
from cofactor.kernel.graph import Dag, Rows

from .formats import Format, exact_line, verdict
from .sink import Sink
from .window import Window

MUCH = 1 << 16
"""Bytes that an ordinary pipe holds."""


class Listing:
    def __init__(self, formula: Formula, format: Format, window: Window, sink: Sink) -> None:
        if format.name == "packed" and sink.is_terminal:
            raise InputError("packed is binary, and no use on a terminal: add -o PATH, or a pipe")
        self.format, self.window, self.sink = format, window, sink
        self.written = 0
        self.planned = 0
        """The rows that are written, and those that `write` has yet to."""
        self._seen = 0
        self._runs: Iterator[Rows] = iter(())
        self._rows: Rows | None = None
        self._patcher = format.patcher(formula)
        self._header = format.header(formula)

    @property
    def noun(self) -> str:
        return "cubes" if self.format.cubes else "solutions"

    @property
    def planned_bytes(self) -> int:
        return self.planned * self._patcher.longest_line

    @property
    def is_full(self) -> bool:
        """Whether the limit is reached, and the formula known to have a solution."""
        return self._seen > 0 and self.written == self.window.limit

    def plan(self, news: Segments) -> None:
        """Take on those of some new solutions that lie in the window."""
        segments = news.map(Dag.cubes) if self.format.cubes else news
        total = segments.count
        self._seen += total
        room = None if self.window.limit is None else self.window.limit - self.planned
        start, size = self.window._replace(limit=room).span(total)
        if size:
            self.plan_rows(segments.runs(start), size)

    def plan_rows(self, runs: Iterator[Rows], size: int) -> None:
        self._runs, self._rows = runs, None
        self.planned += size
        if self.planned_bytes > MUCH:
            self.sink.widen()

    def write(self) -> Iterator[None]:
        """Write what is planned, with a pause after each block, where the caller may stop."""
        while self.written < self.planned:
            self._write_header()
            self._rows = self._rows or next(self._runs, None)
            assert self._rows, "the graph has fewer solutions than its count"
            block, size = self._patcher.fill(self._rows, min(self.planned - self.written, 1 << 32))
            self.sink.write(block)
            self.written += size
            if not size:
                self._rows = None
            yield
        self._runs, self._rows = iter(()), None  # They hold a graph that may be forgotten.

    def close(self, count: int, complete: bool, note: str | None) -> None:
        """End the list. Only the DIMACS format has a place for the count and the note."""
        self._write_header()
        if self.format.name == "dimacs":
            lines = [verdict(count, complete)]
            lines += [exact_line(count)] if complete else []
            lines += [f"c partial: {note}"] if note else []
            self.sink.write("".join(f"{line}\n" for line in lines).encode())

    def note(self, count: int, complete: bool, cut_short: str | None) -> str | None:
        """Why solutions are left out, if any are or may be."""
        if complete and self.written == self._seen and not cut_short:
            return None
        given = [f"--{name}" for name, value in self.window._asdict().items() if value is not None]
        why = cut_short or f"as {' and '.join(given)} asked"
        found = f"{'' if complete else 'at least '}{decimal(count)} solutions"
        return f"{why}; wrote {decimal(self.written)} {'cubes ' * self.format.cubes}of {found}"

    def _write_header(self) -> None:
        header, self._header = self._header, b""
        self.sink.write(header)
