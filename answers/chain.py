"""The graph of a large answer: its core in memory, and then segments that are read on demand.

A segment is what some consecutive parts add to the answer. Its graph is made by linking those parts
to the paths that lead to their tasks. The paths come from the outlines of the earlier parts, which
are small, so a reader can jump to any segment.
"""

import threading
from typing import NamedTuple

from cofactor.common import defaults
from cofactor.common.graph.part import Part
from cofactor.common.graph.segments import Segments
from cofactor.common.graph.tally import Tally, checked
from cofactor.common.tasks import Fragment
from cofactor.kernel.graph import Dag, Linker

from .linking import confirm, link
from .spool import Spool


class Span(NamedTuple):
    parts: list[Part]
    solutions: int


class Chain:
    """Takes fragments that stand alone. Where it cuts follows from them and from `least` only."""

    def __init__(self, core: Linker, tally: Tally, least: int) -> None:
        tally.drop_seeds()
        core.drop_seeds()
        with checked():
            self._core, self._base = core.all(), core.rest()
        self._tally, self._least = tally, least
        self._spans = [Span([], tally.count)]
        self._counted = tally.count
        self._parts: list[Part] = []  # of the span that is not yet cut
        self._free_bytes = self._held_bytes = 0
        self._lock = threading.Lock()  # for the base, which all replays begin from
        self._spool: Spool | None = None
        self._waiting: list[Fragment] = []
        self._waiting_bytes = 0

    def add(self, fragment: Fragment) -> None:
        self._waiting.append(fragment)
        self._waiting_bytes += fragment.size + defaults.ENTRY_BYTES
        self._note(fragment, fragment.size)
        if self._waiting_bytes >= self._least:
            self._spill()
            self._cut_if_due()

    def add_part(self, part: Part, *, copy: bool) -> None:
        """Unless it is copied, the part must stay where it is."""
        self._spill()
        index = part.index()
        for listed in index:
            self._note(listed.entry.fragment, listed.entry.size)
        self._parts.append(self._keep(list(part.fragments(index))) if copy else part)
        self._cut_if_due()

    def segments(self) -> Segments:
        """All that has been added so far."""
        self._spill()
        spans = [*self._spans, Span(self._parts[:], self._tally.count - self._counted)]
        replay = _Replay(self._core, self._base, spans, self._lock)
        return Segments(len(spans), replay.load, [span.solutions for span in spans])

    def _note(self, fragment: Fragment, size: int) -> None:
        if self._tally.is_held_back(fragment.task):
            self._held_bytes += size
        else:
            self._free_bytes += size + defaults.ENTRY_BYTES
        self._tally.add(fragment)

    def _spill(self) -> None:
        if self._waiting:
            self._parts.append(self._keep(self._waiting))
            self._waiting, self._waiting_bytes = [], 0

    def _keep(self, fragments: list[Fragment]) -> Part:
        self._spool = self._spool or Spool()
        return self._spool.keep(fragments)

    def _cut_if_due(self) -> None:
        """A factor of a product is in every later segment, so those must be at least as large."""
        if self._free_bytes >= max(self._least, self._held_bytes):
            count = self._tally.count
            self._spans.append(Span(self._parts, count - self._counted))
            self._parts, self._free_bytes, self._counted = [], 0, count


class _Replay:
    def __init__(self, core: Dag, base: Linker, spans: list[Span], lock: threading.Lock) -> None:
        self._core, self._spans, self._lock = core, spans, lock
        self._stride = 1 + len(spans) // defaults.BOOKMARKS
        self._before = {1: base}  # The linkers before some spans. They are never added to.

    def load(self, number: int) -> Dag:
        with self._lock, checked():
            dag = self._link(number) if number else self._core
        confirm(dag.count(), self._spans[number].solutions)
        return dag

    def _link(self, number: int) -> Dag:
        start = max(known for known in self._before if known <= number)
        for at in range(start, number + 1):
            linker = self._before[at].rest()
            for part in self._spans[at].parts:
                _add(linker, part, whole=at == number)
            self._before = {n: kept for n, kept in self._before.items() if self._is_kept(n, kept)}
            self._before[at + 1] = linker.rest()
        return linker.news()

    def _is_kept(self, number: int, linker: Linker) -> bool:
        is_small = linker.size_in_bytes() <= defaults.BOOKMARK_BYTES
        return number == 1 or (is_small and number % self._stride == 0)


def _add(linker: Linker, part: Part, *, whole: bool) -> None:
    index = part.index()
    if whole:
        for fragment in part.fragments(index):
            link(linker, fragment)
        return
    for listed in index:
        if listed.outline and not linker.is_held_back(listed.outline.task):
            link(linker, listed.outline)
        else:
            link(linker, *part.fragments([listed]))
