"""A set of solutions as disjoint segments, of which one at a time is in memory.

The list is the segments' lists one after another, and the count is the sum of their counts.
"""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import accumulate

from cofactor.common import defaults
from cofactor.common.tasks import Detail
from cofactor.kernel.graph import Columns, Dag, Rows

Draw = Callable[[Dag, list[int]], Rows]
"""Gives a graph's samples for a seed."""


class Segments:
    def __init__(
        self, size: int, load: Callable[[int], Dag], counts: Sequence[int] | None = None
    ) -> None:
        """There is one at least. Without `counts`, each is loaded once to be counted."""
        self._size, self._load, self._counts = size, load, counts
        self._latest: tuple[int, Dag] | None = None
        self.in_detail: dict[Detail, Segments] = {}
        """The same solutions, from searches that had to spell more of them out."""

    @classmethod
    def of(cls, dag: Dag) -> Segments:
        return cls(1, lambda _: dag)

    def __len__(self) -> int:
        return self._size

    def __getitem__(self, number: int) -> Dag:
        latest = self._latest
        if not latest or latest[0] != number:
            latest = self._latest = None  # Two at once would take twice the memory.
            latest = self._latest = number, self._load(number)
        return latest[1]

    def __iter__(self) -> Iterator[Dag]:
        return map(self.__getitem__, range(self._size))

    @cached_property
    def _starts(self) -> list[int]:
        return [0, *accumulate(self._counts or map(Dag.count, self))]

    @property
    def count(self) -> int:
        return self._starts[-1]

    @cached_property
    def dropped(self) -> frozenset[int]:
        """The shown variables that only the completion has. All segments have the same one."""
        return frozenset((self._latest[1] if self._latest else self[0]).dropped())

    @cached_property
    def is_explicit(self) -> bool:
        return all(dag.is_explicit for dag in self)

    def at_hand(self, literals: Iterable[int]) -> Segments | None:
        """These solutions in a graph that has not dropped these, if that needs no search."""
        if not self.dropped or self.dropped.isdisjoint(map(abs, literals)):
            return self
        return next(iter(self.in_detail.values()), None)

    def map(self, change: Callable[[Dag], Dag]) -> Segments:
        if self._size == 1:
            return Segments.of(change(self[0]))
        return Segments(self._size, lambda number: change(self[number]))

    def runs(self, start: int = 0) -> Iterator[Rows]:
        """The list from that row on. Each run must be read to its end."""
        first = bisect_right(self._starts, start) - 1 if start else 0
        for number in range(first, self._size):
            yield self[number].rows(start - self._starts[first] if start and number == first else 0)

    def samples(
        self, seed: list[int], size: int, columns: Columns, width: int, draw: Draw
    ) -> Iterator[Rows]:
        """Runs of `size` solutions at least, each from a segment that is picked by its count.

        A longer sample begins with a shorter one.
        """
        if self._size == 1 or not self.count:
            yield draw(self[0], seed)
            return
        from random import Random

        random = Random(repr(seed))
        at_once = max(1, defaults.SAMPLE_BYTES // (width // 8 + 48))
        for batch, first in enumerate(range(0, size, at_once)):
            places: dict[int, list[int]] = {}
            for place in range(min(at_once, size - first)):
                # Of Random's methods, only this one's results are the same in every Python.
                while (rank := random.getrandbits(self.count.bit_length())) >= self.count:
                    pass
                places.setdefault(bisect_right(self._starts, rank) - 1, []).append(place)
            rows = Rows.picked(columns, min(at_once, size - first))
            for number in sorted(places):
                rows.put(draw(self[number], [*seed, batch, number]), places[number])
            yield rows

    def marginals(self) -> list[int]:
        totals = self[0].marginals()
        for number in range(1, self._size):
            for place, more in enumerate(self[number].marginals()):
                totals[place] += more  # A third list would take half as much memory again.
        return totals

    def export(self, write: Callable[[bytes], object]) -> None:
        """As one graph in d4's format."""
        declared = 0
        for number in range(self._size):
            if self[number].count() or (number == self._size - 1 and not declared):
                declared = self[number].export(write, declared)
