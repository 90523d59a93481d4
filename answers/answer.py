"""Puts a job's fragments together as they come, into a count or into its whole graph."""

from __future__ import annotations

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


class Answer:
    """A job's count and, unless it is `count_only`, its solutions.

    What does not fit in `memory` bytes goes to disk. Its order follows from the fragments and from
    `core_bytes`, which is the job's.
    """

    def __init__(
        self,
        formula: Formula,
        count_only: bool,
        memory: int | None = None,
        core_bytes: int | None = None,
    ) -> None:
        self.formula, self.count_only = formula, count_only
        self._memory = memory
        self._segment_bytes = min(defaults.SEGMENT_BYTES, core_bytes or defaults.SEGMENT_BYTES)
        self.start_over()

    def start_over(self) -> None:
        self.tally = Tally()
        self._linker: Linker | None = None
        if not self.count_only:
            self._linker = new_linker(self.formula, budget.arena_for_graph(self._memory))
        self._chain: Chain | None = None
        self._whole: Segments | None = None

    @classmethod
    def of_search(cls, formula: Formula, options: Options) -> Answer:
        return cls(formula, options.count_only, options.memory, budget.for_job(options).core_bytes)

    def add(self, fragment: Fragment) -> None:
        """Fragments come in the order of their commits. One that comes again changes nothing."""
        if self._whole:
            return  # Its graph is in others' hands, and must stay as it is.
        if fragment.alone and not self.count_only:
            self._chained().add(fragment)
            return
        if not self.count_only:
            link(self._core(), fragment)
        self.tally.add(fragment)

    def add_part(self, part: Part, *, copy: bool) -> None:
        """As its fragments. Unless it is copied, the part may be read again at any time."""
        if self._chain or (index := part.index())[0].entry.fragment.alone:
            self._chained().add_part(part, copy=copy)
            return
        for fragment in part.fragments(index):
            self.add(fragment)

    @property
    def complete(self) -> bool:
        return self.tally.complete

    @property
    def count(self) -> int:
        return self.tally.count if self.count_only or self._chain else self.segments().count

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
        if self.count_only:
            raise InputError("the job keeps only its count, and no solutions")
        with checked():
            if not self._linker:
                raise ValueError("it refers to nodes that have been put away")
        return self._linker
