"""Puts a job's fragments together as they come, into a count or into its whole graph."""

from __future__ import annotations

from collections import deque
from typing import TYPE_CHECKING, NamedTuple, Protocol

from cofactor.common import defaults
from cofactor.common.errors import InputError
from cofactor.common.formula import Formula
from cofactor.common.graph import budget
from cofactor.common.graph.segments import Segments
from cofactor.common.graph.tally import Tally, checked
from cofactor.common.numbers import decimal
from cofactor.common.tasks import Fragment, Options
from cofactor.kernel.graph import Linker

from .linking import confirm, link, new_linker

if TYPE_CHECKING:
    from cofactor.common.graph.part import Part
    from cofactor.common.weights.interval import Interval

    from .chain import Chain


class Result(Protocol):
    """What every kind of answer tells of itself."""

    @property
    def formula(self) -> Formula: ...
    @property
    def complete(self) -> bool: ...
    @property
    def count(self) -> int:
        """A lower bound, and exact once the answer is complete."""


class Count(NamedTuple):
    formula: Formula
    answer: Result
    weight: Interval | None = None
    """If the answer is not complete, it is that of a part of the solutions."""
    bounds_weight: bool = False
    """Whether that part bounds the whole, as it does unless some weight is negative."""

    @property
    def solutions(self) -> int:
        return self.answer.count * self.formula.multiplier

    def so_far(self) -> str:
        """A lower bound in words."""
        if self.weight and self.bounds_weight:
            return f"the weighted count is at least {self.weight.lower_bound(defaults.DIGITS)}"
        return f"there are at least {decimal(self.solutions)} solutions"


class Tallied:
    """The count of a job, from its tallies alone."""

    def __init__(self, formula: Formula) -> None:
        self.formula = formula
        self.start_over()

    def start_over(self) -> None:
        self.tally = Tally()

    def add(self, fragment: Fragment) -> None:
        """Fragments come in the order of their commits. One that comes again changes nothing."""
        self.tally.add(fragment)

    @property
    def complete(self) -> bool:
        return self.tally.complete

    @property
    def count(self) -> int:
        return self.tally.count

    def segments(self) -> Segments:
        raise InputError("the job keeps only its count, and no solutions")

    def without_graph(self) -> Tallied:
        """It gives a lower bound with no pass over the graph."""
        bare = Tallied(self.formula)
        bare.tally = self.tally
        return bare


class Answer(Tallied):
    """A job's count and its solutions.

    What does not fit in `memory` bytes goes to disk. Its order follows from the fragments and from
    `core_bytes`, which is the job's.
    """

    def __init__(
        self, formula: Formula, memory: int | None = None, core_bytes: int | None = None
    ) -> None:
        self._memory = memory
        self._segment_bytes = min(defaults.SEGMENT_BYTES, core_bytes or defaults.SEGMENT_BYTES)
        super().__init__(formula)

    def start_over(self) -> None:
        super().start_over()
        self._linker: Linker | None = new_linker(self.formula, budget.arena_for_graph(self._memory))
        self._chain: Chain | None = None
        self._whole: Segments | None = None
        self._unlinked: deque[Fragment] = deque()

    def add(self, fragment: Fragment) -> None:
        if self._whole:
            return  # Its graph is in others' hands, and must stay as it is.
        if fragment.alone:
            self._chained().add(fragment)
            return
        link(self._core(), fragment)
        self.tally.add(fragment)

    def add_late(self, fragment: Fragment) -> None:
        """After a stop. Linking takes seconds, and a lower bound needs none, so it waits."""
        if self._whole or self._chain or fragment.alone:
            self.add(fragment)
        else:
            self._unlinked.append(fragment)
            self.tally.add(fragment)

    def add_part(self, part: Part, *, copy: bool) -> None:
        """As its fragments. Unless it is copied, the part may be read again at any time."""
        if self._chain or (index := part.index())[0].entry.fragment.alone:
            self._chained().add_part(part, copy=copy)
            return
        for fragment in part.fragments(index):
            self.add(fragment)

    @property
    def count(self) -> int:
        return self.tally.count if self._chain else self.segments().count

    def segments(self) -> Segments:
        """The graph so far."""
        if self._whole:
            return self._whole
        with checked():
            segments = self._chain.segments() if self._chain else Segments.of(self._core().all())
            if self.complete:
                is_linked = self._chain or self._core().complete()
                confirm(segments.count if is_linked else -1, self.tally.count)
                self._whole = segments
        return segments

    def _chained(self) -> Chain:
        if not self._chain:
            from .chain import Chain

            self._chain = Chain(self._core(), self.tally, self._segment_bytes)
            self._linker = None
        return self._chain

    def _core(self) -> Linker:
        with checked():
            if not self._linker:
                raise ValueError("it refers to nodes that have been put away")
        while self._unlinked:
            link(self._linker, self._unlinked[0])
            self._unlinked.popleft()
        return self._linker


def answer_to(formula: Formula, options: Options) -> Tallied:
    """An empty one, for a search with these options."""
    if options.count_only:
        return Tallied(formula)
    return Answer(formula, options.memory, budget.for_job(options).core_bytes)
