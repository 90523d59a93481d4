"""The result of `cofactor.solve`."""

from __future__ import annotations

import operator
import os
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, SupportsIndex, overload

from cofactor.common import defaults
from cofactor.common.errors import InputError
from cofactor.common.formula import Formula
from cofactor.common.graph.segments import Segments
from cofactor.common.input.literals import Spec, parse_assignment
from cofactor.common.input.seeds import Seed
from cofactor.common.numbers import brief
from cofactor.coordinator.output.arrays import Arrays
from cofactor.kernel.graph import Dag, Rows

from . import questions

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


class Solutions:
    """All solutions of a formula, held as a graph: there may be far too many to list.

    A solution is a list of literals, one for each of `variables`. Their order is fixed for this
    object. No question needs a new search, a process or a server.
    """

    def __init__(self, formula: Formula, segments: Segments) -> None:
        self._formula, self._segments = formula, segments

    def __repr__(self) -> str:
        return f"<cofactor.Solutions: {brief(self.count)} over {len(self.variables)} variables>"

    @cached_property
    def count(self) -> int:
        """The exact number of solutions. Unlike `len`, it has no upper limit."""
        return self._segments.count

    @property
    def variables(self) -> Sequence[int]:
        """The variables that a solution covers, in rising order."""
        return self._formula.shown

    @property
    def names(self) -> Mapping[int, str]:
        """The names that the file gives its variables."""
        return self._formula.names

    def __bool__(self) -> bool:
        return self.count > 0

    def __len__(self) -> int:
        if self.count > sys.maxsize:
            raise OverflowError(
                f"{brief(self.count)} solutions are too many for len(): "
                "use found.count, and found.sample to draw some"
            )
        return self.count

    def __iter__(self) -> Iterator[list[int]]:
        return self._lists(self._segments.runs())

    def __reversed__(self) -> Iterator[list[int]]:
        return map(self.__getitem__, reversed(range(self.count)))

    def __contains__(self, solution: object) -> bool:
        literals = parse_assignment(self._formula, solution)
        return literals is not None and any(dag.given(literals).count() for dag in self._segments)

    @overload
    def __getitem__(self, index: SupportsIndex) -> list[int]: ...
    @overload
    def __getitem__(self, index: slice) -> list[list[int]]: ...
    def __getitem__(self, index: SupportsIndex | slice) -> list[int] | list[list[int]]:
        """Jumps there by counts, without walking the list."""
        if isinstance(index, slice):
            ranks = range(self.count)[index]
            if ranks[sys.maxsize :]:
                raise InputError("the slice is too long for a list: iterate, or take a shorter one")
            if ranks.step != 1:
                return [self[rank] for rank in ranks]
            return list(islice(self._lists(self._segments.runs(ranks.start)), len(ranks)))
        rank = operator.index(index)
        if not -self.count <= rank < self.count:
            raise IndexError(f"no such solution: there are {brief(self.count)}")
        return next(self._segments.runs(rank % self.count)).lists(1)[0]

    def cubes(self) -> Iterator[list[int]]:
        """Disjoint partial assignments that together cover exactly the solutions."""
        return self._lists(self._segments.map(Dag.cubes).runs())

    def sample(self, n: int = 1, *, seed: Seed = None) -> list[list[int]]:
        """So many independent, exactly uniform solutions. One may come more than once."""
        if operator.index(n) < 0:
            raise InputError(f"cannot draw {n} solutions: give a number from 0 up")
        if n and not self:
            raise InputError("there is nothing to draw: the formula has no solution")
        return list(
            islice(self._lists(questions.samples(self._formula, self._segments, n, seed)), n)
        )

    def marginals(self) -> dict[int, int]:
        """For each variable, the number of solutions in which it is true."""
        return questions.marginals(self._formula, self._segments)

    def given(self, literals: Spec) -> Solutions:
        """The solutions that have all these literals: numbers, or names with - for "not"."""
        return Solutions(*questions.given(self._formula, self._segments, literals))

    def export(self, path: str | os.PathLike[str]) -> None:
        """Write the graph in d4's .nnf format."""
        from cofactor.coordinator.output.sink import open_sink

        with open_sink(Path(path)) as sink:
            self._segments.export(sink.write)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the graph, with its formula and names, as one file for `cofactor.load`."""
        from . import saved

        saved.save(self._formula, self._segments, path)

    def __reduce__(self) -> tuple[object, tuple[bytes]]:
        from . import saved

        pieces: list[bytes] = []
        saved.write(self._formula, self._segments, pieces.append)
        return Solutions._unpickle, (b"".join(pieces),)

    @staticmethod
    def _unpickle(data: bytes) -> Solutions:
        """Pickles name it, so it stays here."""
        from .saved import SavedGraph

        graph = SavedGraph.from_bytes(data)
        return Solutions(graph.formula, graph.segments())

    def to_numpy(self) -> NDArray[np.bool_]:
        """An array with a row for each solution and a column for each of `variables`."""
        try:
            arrays = Arrays(self._formula, self.count)
        except (MemoryError, ValueError, OverflowError):
            raise InputError(
                f"{brief(self.count)} solutions do not fit in memory: use given() or sample()"
            ) from None
        return next(arrays.fill(self._segments.runs())) if self else arrays.rest()

    def _lists(self, runs: Iterable[Rows]) -> Iterator[list[int]]:
        most = 1 + defaults.LITERALS_AT_ONCE // (1 + len(self.variables))
        for rows in runs:
            while batch := rows.lists(most):
                yield from batch


Sequence.register(Solutions)  # For `random.sample`. It cannot inherit: its `count` is a number.
