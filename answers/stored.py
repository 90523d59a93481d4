"""An answer that was found earlier, wherever it is kept."""

from collections.abc import Callable
from functools import reduce

from cofactor.common.formula import Formula
from cofactor.common.graph.segments import Segments
from cofactor.common.graph.tally import Tally
from cofactor.kernel.graph import Dag


class Stored:
    """A count needs no `segments`, so they are read when they are asked for.

    So is the tally of a job that kept no graph, whose weight is in nothing else.
    """

    def __init__(
        self,
        formula: Formula,
        count: int,
        segments: Callable[[], Segments],
        has_graph: bool = True,
        complete: bool = True,
        read_tally: Callable[[], Tally] = Tally,
    ) -> None:
        self.formula, self.count, self.segments = formula, count, segments
        self.has_graph, self.complete, self._read_tally = has_graph, complete, read_tally

    @property
    def tally(self) -> Tally:
        return self._read_tally()

    def satisfying(self, clauses: list[list[int]]) -> "Stored | None":
        """The part that satisfies clauses over shown variables, unless that needs a search."""
        if not (whole := self.segments().at_hand(x for clause in clauses for x in clause)):
            return None
        units = [clause[0] for clause in clauses if len(clause) == 1]

        def part(dag: Dag) -> Dag:
            longer = (clause for clause in clauses if len(clause) != 1)
            return reduce(Dag.satisfying, longer, dag.given(units) if units else dag)

        segments = whole.map(part)
        return Stored(self.formula, segments.count, lambda: segments, complete=self.complete)
