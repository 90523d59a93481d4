"""Writes the solutions of an answer as it grows, each exactly once."""

from collections.abc import Iterator

from cofactor.common import defaults
from cofactor.common.deadline import NEVER, Deadline
from cofactor.common.errors import InputError
from cofactor.common.formula import Formula
from cofactor.common.graph.segments import Segments
from cofactor.common.numbers import decimal
from cofactor.formats.output.formats import Format, exact_line, verdict
from cofactor.formats.output.sink import Sink
from cofactor.kernel.graph import Dag, Rows

from .extension import Extension
from .parallel import write_in_parallel
from .window import Window

MUCH = 1 << 16
"""Bytes that an ordinary pipe holds."""


class Listing:
    def __init__(
        self,
        formula: Formula,
        format: Format,
        window: Window,
        sink: Sink,
        threads: int = 1,
        deadline: Deadline = NEVER,
    ) -> None:
        """With more than one thread, a list that has no offset or shard may come in any order."""
        if format.name in ("packed", "parquet") and sink.is_terminal:
            raise InputError(
                f"{format.name} is binary, and no use on a terminal: add -o PATH, or a pipe"
            )
        self._extension = None
        if format.extend and formula.projection is not None:
            self._extension = Extension(formula, deadline)
            formula = self._extension.formula
        self.format, self.window, self.sink = format, window, sink
        self.written = 0
        self.planned = 0
        """The rows that are written, and those that `write` has yet to."""
        self._seen = 0
        self._steps: Iterator[int] = iter(())
        self._formula, self._threads, self._deadline = formula, threads, deadline
        self._patchers = [format.patcher(formula)]
        self._header = format.header(formula)
        self._parquet = None
        if format.name == "parquet":
            from cofactor.formats.output.parquet.writer import ParquetWriter

            self._parquet = ParquetWriter(format.column_names(formula), format.cubes, sink)

    @property
    def noun(self) -> str:
        return "cubes" if self.format.cubes else "solutions"

    @property
    def planned_bytes(self) -> int:
        return self.planned * self._patchers[0].longest_line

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
        if not self._extension and self._is_worth_threads(size):
            missing = self._threads - len(self._patchers)
            self._patchers += [self.format.patcher(self._formula) for _ in range(missing)]
            self._steps = write_in_parallel(segments, size, self._patchers, self.sink)
            self.planned += size
        elif size:
            self.plan_rows(segments.runs(start), size)

    def plan_rows(self, runs: Iterator[Rows], size: int) -> None:
        runs = self._extension.runs(runs) if self._extension else runs
        self._steps = self._write_in_order(self._deadline.limiting(runs), size)
        self.planned += size
        if self.planned_bytes > MUCH:
            self.sink.widen()

    def write(self) -> Iterator[None]:
        """Write what is planned, with a pause after each step, where the caller may stop."""
        while self.written < self.planned:
            self._write_header()
            size = next(self._steps, None)
            assert size is not None, "the graph has fewer solutions than its count"
            self.written += size
            yield
        self._steps = iter(())  # They hold a graph that may be forgotten.

    def close(self, count: int, complete: bool, note: str | None) -> None:
        """End the list. Only the DIMACS format has a place for the count and the note."""
        self._write_header()
        if self._parquet:
            self._parquet.close()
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

    def _is_worth_threads(self, size: int) -> bool:
        if self._threads == 1 or self.window.needs_whole or self._parquet:
            return False
        is_long = size * self._patchers[0].longest_line >= defaults.PARALLEL_BYTES
        return is_long and self.sink.allows_threads

    def _write_in_order(self, runs: Iterator[Rows], left: int) -> Iterator[int]:
        out, patcher = self._parquet or self.sink, self._patchers[0]
        for rows in runs:
            size = 1
            while size:
                block, size = patcher.fill(rows, min(left, 1 << 32))
                out.write(block)
                left -= size
                yield size
            del rows  # Two graphs at once would take twice the memory.

    def _write_header(self) -> None:
        header, self._header = self._header, b""
        self.sink.write(header)
