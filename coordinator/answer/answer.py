"""Puts a job's fragments together as they come, into a count or into its graph."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from cofactor.common.errors import IncompleteError, InputError, JobError
from cofactor.common.formula import Formula
from cofactor.common.numbers import decimal
from cofactor.common.tasks import ROOT, Fragment
from cofactor.coordinator.output.formats import columns_of
from cofactor.kernel import graph

from .solutions import Solutions


@contextmanager
def _checked() -> Iterator[None]:
    try:
        yield
    except (ValueError, TypeError) as error:
        cause = error if isinstance(error, ValueError) else "a field is out of range"
        raise JobError(f"a fragment is damaged ({cause}): run the job again") from error


class Tally:
    """A job's count, from the small part of each fragment that counting needs."""

    def __init__(self) -> None:
        self._tally = graph.Tally(ROOT.id)

    def add(self, fragment: Fragment) -> None:
        with _checked():
            self._tally.add(fragment.task, fragment.tally, fragment.children)

    @property
    def complete(self) -> bool:
        """Whether no missing fragment could change the count."""
        with _checked():
            return self._tally.complete()

    @property
    def count(self) -> int:
        """A lower bound that never falls, and exact once the tally is complete."""
        with _checked():
            return self._tally.count()


class Answer:
    """A job's count and, unless it is `count_only`, its solutions."""

    def __init__(self, formula: Formula, count_only: bool) -> None:
        self.formula, self.count_only = formula, count_only
        self.tally = Tally()
        self._linker = None if count_only else graph.Linker(ROOT.id, columns_of(formula))
        self._whole: graph.Dag | None = None

    def add(self, fragment: Fragment) -> None:
        """Fragments come in the order of their commits. One that comes again changes nothing."""
        if self._whole:
            return  # Its graph is in others' hands, and must stay as it is.
        if self._linker:
            f = fragment
            with _checked():
                self._linker.add(
                    f.task, f.session, f.first, f.end, f.root, f.nodes, f.leaves, f.children
                )
        self.tally.add(fragment)

    @property
    def complete(self) -> bool:
        return self.tally.complete

    @property
    def count(self) -> int:
        """A lower bound that never falls, and exact once the answer is complete."""
        return self.tally.count if self.count_only else self.dag().count()

    def require_complete(self) -> None:
        """For a search that only its timeout can have cut short."""
        if not self.complete:
            raise IncompleteError(
                f"time ran out: there are at least {decimal(self.count)} solutions"
            )

    def solutions(self) -> Solutions:
        """Those found so far."""
        return Solutions(self.formula, self.dag())

    def dag(self) -> graph.Dag:
        """The graph so far. A whole one must agree with the tally, which the engines worked out."""
        if self._whole:
            return self._whole
        linker = self._graph()
        with _checked():
            dag = linker.all()
            if self.complete:
                if not linker.complete() or dag.count() != self.tally.count:
                    raise ValueError("the graph does not have the count of its tally")
                self._whole = dag
        return dag

    def news(self) -> graph.Dag:
        """The solutions that no earlier call gave."""
        self.dag()
        with _checked():
            return self._graph().news()

    def _graph(self) -> graph.Linker:
        if not self._linker:
            raise InputError("the job keeps only its count, and no solutions")
        return self._linker
