"""The answer of a job that is listed as it runs. It forgets each solution that it has given."""

from cofactor.common import defaults
from cofactor.common.formula import Formula
from cofactor.common.graph import budget
from cofactor.common.graph.segments import Segments
from cofactor.common.graph.tally import Tally, checked
from cofactor.common.tasks import Fragment

from .linking import confirm, link, new_linker


class Feed:
    def __init__(self, formula: Formula, memory: int | None = None) -> None:
        self.formula, self.tally = formula, Tally()
        self.times_forgotten = 0
        self._linker = new_linker(formula, budget.arena_for_graph(memory))
        self._given = 0
        self._may_forget = False
        self._most_bytes = 0

    def add(self, fragment: Fragment) -> None:
        """Fragments come in the order of their commits. One that comes again changes nothing."""
        link(self._linker, fragment)
        self.tally.add(fragment)
        self._may_forget |= fragment.alone

    @property
    def complete(self) -> bool:
        return self.tally.complete

    @property
    def count(self) -> int:
        """A lower bound, and exact once the answer is complete."""
        return max(self._given, self.tally.count)

    @property
    def size_in_bytes(self) -> int:
        return self._linker.size_in_bytes()

    def news(self) -> Segments:
        """The solutions that no earlier call gave."""
        with checked():
            news = self._linker.news()
            self._given += news.count()
            # Waiting for twice the size keeps the copying in step with the search.
            if self._may_forget and self.size_in_bytes > self._most_bytes:
                self._linker = self._linker.rest()
                self._most_bytes = 2 * self.size_in_bytes + defaults.FEED_BYTES
                self.times_forgotten += 1
        if self.complete:
            confirm(self._given, self.tally.count)
        return Segments.of(news)
