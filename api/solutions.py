"""The result of `cofactor.solve`."""

from __future__ import annotations

import operator
import os
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any, SupportsIndex, overload

from cofactor.answers import questions
from cofactor.common import defaults
from cofactor.common.deadline import Deadline
from cofactor.common.errors import InputError
from cofactor.common.formula import Formula
from cofactor.common.graph.segments import Segments
from cofactor.common.numbers import brief
from cofactor.common.tasks import check_timeout
from cofactor.formats.input.literals import Spec, parse_assignment
from cofactor.formats.input.seeds import Seed
from cofactor.formats.output.arrays import Arrays
from cofactor.kernel.graph import Dag, Rows

if TYPE_CHECKING:
    from fractions import Fraction

    import numpy as np
    from numpy.typing import NDArray

    from cofactor.answers.extension import Extension
    from cofactor.formats.input.weights.listed import Values


class Solutions:
    """All solutions of a formula, held as a graph: there may be far too many to list.

    A solution is a list of literals, one for each of `variables`. Their order is fixed for this
    object. No question needs a new search, a process or a server.
    """

    def __init__(self, formula: Formula, segments: Segments, extend: bool = False) -> None:
        self._formula, self._segments = formula, segments
        self._extends = extend and formula.projection is not None
        self._whole = replace(formula, projection=None) if self._extends else formula

    def __repr__(self) -> str:
        return f"<cofactor.Solutions: {brief(self.count)} over {len(self.variables)} variables>"

    @cached_property
    def count(self) -> int:
        """The exact number of solutions. Unlike `len`, it has no upper limit."""
        return self._segments.count

    @property
    def variables(self) -> Sequence[int]:
        """The variables that a solution covers, in rising order."""
        return self._whole.shown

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
        return self._lists(self._extended(self._segments.runs()))

    def __reversed__(self) -> Iterator[list[int]]:
        return map(self.__getitem__, reversed(range(self.count)))

    def __contains__(self, solution: object) -> bool:
        literals = parse_assignment(self._whole, solution)
        if literals is not None and self._extends:
            return _extension(self._formula).allows(literals)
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
            runs = self._extended(self._segments.runs(ranks.start))
            return list(islice(self._lists(runs), len(ranks)))
        rank = operator.index(index)
        if not -self.count <= rank < self.count:
            raise IndexError(f"no such solution: there are {brief(self.count)}")
        return next(self._extended(self._segments.runs(rank % self.count))).lists(1)[0]

    def cubes(self) -> Iterator[list[int]]:
        """Disjoint partial assignments that together cover exactly the solutions."""
        return self._lists(self._segments.map(Dag.cubes).runs())

    def sample(
        self,
        n: int = 1,
        *,
        seed: Seed = None,
        distinct: bool = False,
        extend: bool = False,
        weights: Values | None = None,
    ) -> list[list[int]]:
        """So many exactly uniform solutions. Unless `distinct`, one may come more than once.

        Under `weights`, or else the file's, they are drawn in proportion to their weights.
        With `extend` each has values for the hidden variables too.
        """
        if operator.index(n) < 0:
            raise InputError(f"cannot draw {n} solutions: give a number from 0 up")
        if n and not self:
            raise InputError("there is nothing to draw: the formula has no solution")
        if weights is not None or self._formula.weights is not None:
            from cofactor.answers import weighted

            if distinct:
                raise InputError("`distinct` draws a uniform subset, and so takes no weights")
            formula = weighted.reweighted(self._formula, weights)
            runs = weighted.samples(formula, self._segments, n, seed) if n else iter(())
        elif distinct:
            from cofactor.answers.distinct import distinct_samples, distinct_size

            n = distinct_size(self._segments, n)
            runs = distinct_samples(self._formula, self._segments, n, seed)
        else:
            runs = questions.samples(self._formula, self._segments, n, seed)
        return list(islice(self._lists(self._extended(runs, extend)), n))

    def cover(
        self, t: int = 2, *, seed: Seed = None, extend: bool = False, timeout: float | None = None
    ) -> list[list[int]]:
        """Few of the solutions that hold every combination of `t` literals that any holds."""
        from cofactor.tools.cover import cover_rows

        check_timeout(timeout)
        return cover_rows(self._formula, t, seed, extend or self._extends, Deadline(timeout))

    @overload
    def marginals(self, weights: None = None) -> dict[int, Any]: ...
    @overload
    def marginals(self, weights: Values) -> dict[int, Fraction]: ...
    def marginals(self, weights: Values | None = None) -> dict[int, Any]:
        """For each variable, the number of solutions in which it is true.

        Under `weights`, or else the file's, it is the variable's probability as a Fraction.
        """
        if weights is None and self._formula.weights is None:
            return questions.marginals(self._formula, self._segments)
        from cofactor.answers import weighted

        formula = weighted.reweighted(self._formula, weights)
        shares = weighted.probabilities(formula, self._segments, None)
        return {variable: share.fraction() for variable, share in shares.items()}

    def weight(self, weights: Values | None = None) -> Fraction:
        """The sum of the solutions' weights, under `weights` or else the file's."""
        from cofactor.answers import weighted

        formula = weighted.reweighted(self._formula, weights)
        return weighted.weight(formula, self._segments, None).fraction()

    def best(
        self, n: int = 1, *, weights: Values | None = None, costs: Values | None = None
    ) -> list[tuple[list[int], Fraction]]:
        """The `n` heaviest solutions in order, each with its weight.

        With `costs` they are the cheapest, each with the sum of the costs of its literals.
        """
        from cofactor.answers import weighted
        from cofactor.formats.input.weights.listed import from_mapping

        if operator.index(n) < 0:
            raise InputError(f"there are no {n} best solutions: give a number from 0 up")
        if costs is None:
            formula = weighted.reweighted(self._formula, weights)
            found = weighted.heaviest(formula, self._segments, n)
        elif weights is None:
            prices = from_mapping(self._formula, costs, "cost").values
            found = weighted.cheapest(self._segments, prices, n)
        else:
            raise InputError("`costs` and `weights` are two ways to rank: give one")
        return [(solution, value.fraction()) for solution, value in found]

    def given(self, literals: Spec) -> Solutions:
        """The solutions that have all these literals: numbers, or names with - for "not"."""
        return Solutions(*questions.given(self._formula, self._segments, literals), self._extends)

    def export(self, path: str | os.PathLike[str]) -> None:
        """Write the graph in d4's .nnf format."""
        from cofactor.formats.output.sink import open_sink

        with open_sink(Path(path)) as sink:
            self._segments.export(sink.write)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the graph, with its formula and names, as one file for `cofactor.load`."""
        from cofactor.answers import saved

        saved.save(self._formula, self._segments, path)

    def __reduce__(self) -> tuple[object, tuple[bytes, bool]]:
        from cofactor.answers import saved

        pieces: list[bytes] = []
        saved.write(self._formula, self._segments, pieces.append)
        return Solutions._unpickle, (b"".join(pieces), self._extends)

    @staticmethod
    def _unpickle(data: bytes, extend: bool = False) -> Solutions:
        """Pickles name it, so it stays here."""
        from cofactor.answers.saved import SavedGraph

        graph = SavedGraph.from_bytes(data)
        return Solutions(graph.formula, graph.segments(), extend)

    def to_numpy(self) -> NDArray[np.bool_]:
        """An array with a row for each solution and a column for each of `variables`."""
        try:
            arrays = Arrays(self._whole, self.count)
        except (MemoryError, ValueError, OverflowError):
            raise InputError(
                f"{brief(self.count)} solutions do not fit in memory: use given() or sample()"
            ) from None
        return next(arrays.fill(self._extended(self._segments.runs()))) if self else arrays.rest()

    def _extended(self, runs: Iterator[Rows], asked: bool = False) -> Iterator[Rows]:
        if self._extends or (asked and self._formula.projection is not None):
            return _extension(self._formula).runs(runs)
        return runs

    def _lists(self, runs: Iterable[Rows]) -> Iterator[list[int]]:
        most = 1 + defaults.LITERALS_AT_ONCE // (1 + len(self.variables))
        for rows in runs:
            while batch := rows.lists(most):
                yield from batch


def _extension(formula: Formula) -> Extension:
    """A new one for each use, since threads may share the solutions."""
    from cofactor.answers.extension import Extension

    return Extension(formula)


Sequence.register(Solutions)  # For `random.sample`. It cannot inherit: its `count` is a number.
