"""An answer that was found earlier, wherever it is kept."""

from collections.abc import Callable

from cofactor.common.formula import Formula
from cofactor.common.graph.segments import Segments
from cofactor.common.graph.tally import Tally


class Stored:
    """A count needs no `segments`, so they are read when they are asked for.

    So is the tally of a `count_only` job, whose weight is in nothing else.
    """

    def __init__(
        self,
        formula: Formula,
        count: int,
        segments: Callable[[], Segments],
        count_only: bool = False,
        complete: bool = True,
        read_tally: Callable[[], Tally] = Tally,
    ) -> None:
        self.formula, self.count, self.segments = formula, count, segments
        self.count_only, self.complete, self._read_tally = count_only, complete, read_tally

    @property
    def tally(self) -> Tally:
        return self._read_tally()

    def given(self, literals: list[int]) -> "Stored | None":
        """The part of it that has these literals of shown variables, unless that needs a search."""
        if not (whole := self.segments().at_hand(literals)):
            return None
        segments = whole.map(lambda dag: dag.given(literals))
        return Stored(self.formula, segments.count, lambda: segments, complete=self.complete)
