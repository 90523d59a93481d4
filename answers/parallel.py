"""Writes a long list on several threads, where its order is free."""

from collections.abc import Iterator
from dataclasses import dataclass

from cofactor.common import defaults
from cofactor.common.graph.segments import Segments
from cofactor.formats.output.sink import Sink
from cofactor.kernel.graph import Dag, Patcher, Rows, pour

MAX_AT_ONCE = 1 << 62


@dataclass
class Lane:
    """The rows from `start` to `end` that one thread has yet to write."""

    start: int
    end: int
    rows: Rows

    @property
    def left(self) -> int:
        return self.end - self.start


def write_in_parallel(
    segments: Segments, size: int, patchers: list[Patcher], sink: Sink
) -> Iterator[int]:
    """Write the first `size` rows, and yield how many each step wrote. No thread runs between."""
    for number in range(len(segments)):
        if size and (part := min(size, segments[number].count())):
            yield from _write_graph(segments[number], part, patchers, sink)
            size -= part


def _write_graph(dag: Dag, size: int, patchers: list[Patcher], sink: Sink) -> Iterator[int]:
    least = max(2, defaults.PARALLEL_BYTES // patchers[0].longest_line)
    lanes = [Lane(0, size, dag.rows())]
    while lanes:
        # Rows differ in cost, so a thread that is done takes half of the longest range.
        while len(lanes) < len(patchers):
            longest = max(lanes, key=lambda lane: lane.left)
            if longest.left < least:
                break
            middle = longest.start + longest.left // 2
            lanes.append(Lane(middle, longest.end, dag.rows(middle)))
            longest.end = middle
        work = [(patchers[i], x.rows, min(x.left, MAX_AT_ONCE)) for i, x in enumerate(lanes)]
        with sink.direct() as descriptor:
            written = pour(work, descriptor, defaults.PARALLEL_STEP)
        for lane, rows in zip(lanes, written, strict=True):
            lane.start += rows
        lanes = [lane for lane in lanes if lane.left]
        yield sum(written)
