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
from types import ModuleType
from typing import TYPE_CHECKING, Any, SupportsIndex, overload

from cofactor.answers import questions
from cofactor.answers.extension import Extension
from cofactor.answers.stored import Stored
from cofactor.common import defaults
from cofactor.common.errors import InputError
from cofactor.common.formula import Formula
from cofactor.common.graph.segments import Segments
from cofactor.common.numbers import brief
from cofactor.formats.input.literals import Spec, parse_assignment
from cofactor.formats.input.load import assuming
from cofactor.formats.input.objects import NotClauses
from cofactor.formats.input.seeds import Seed
from cofactor.formats.output import frames
from cofactor.formats.output.arrays import Arrays
from cofactor.formats.output.sink import open_sink
from cofactor.kernel.graph import Dag, Rows

from . import analysis, ask, notebook
from .keywords import question_of
from .question import Answered, Question
from .sources import as_clauses
from .values import checked_digits, value_of

if TYPE_CHECKING:
    from decimal import Decimal
    from fractions import Fraction

    import numpy as np
    from numpy.typing import NDArray

    from cofactor.formats.input.weights.listed import Values
    from cofactor.tools.cover import Start
    from cofactor.tools.sets import Operator

    from .sets import Comparison


class Solutions(Answered, NotClauses):
    """All solutions of a formula, held as a graph: there may be far too many to list.

    A solution is a list of literals, one for each of `variables`. Their order is fixed for this
    object. No question needs a process or a server. Few need more search, which is done once.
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
        if literals is None:
            return False
        if self._extends or not self._segments.is_explicit:
            return Extension(self._clauses).allows(literals)
        return any(dag.given(literals).count() for dag in self._segments)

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
        return self._lists(ask.explicit_graph(self._asked()).segments.map(Dag.cubes).runs())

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
            raise InputError(
                "there is nothing to draw: the formula has no solution; see cofactor.why"
            )
        _, runs, n = ask.sample(self._asked(weights), n, seed, distinct)
        return list(islice(self._lists(self._extended(runs, extend)), n))

    def cover(
        self,
        t: int = 2,
        *,
        start: Start | None = None,
        seed: Seed = None,
        extend: bool = False,
        timeout: float | None = None,
    ) -> list[list[int]]:
        """Few of the solutions that hold every combination of `t` literals that any holds."""
        return rows_of_cover(question_of(self, {"timeout": timeout}, extend=extend), t, seed, start)

    def marginals(
        self, weights: Values | None = None, *, digits: int | None = None
    ) -> dict[int, Any]:
        """For each variable, the number of solutions in which it is true.

        Under `weights`, or else the file's, it is the variable's probability: an exact Fraction,
        or with `digits` a rounded Decimal, which is far faster.
        """
        question = self._asked(weights)
        found, counts, shares = ask.marginals(question, checked_digits(digits))
        if found.formula.weights is None:
            return counts
        if shares is None:
            raise InputError(
                "the formula has no solution, so there are no probabilities; see cofactor.why"
            )
        return {variable: value_of(share, digits) for variable, share in shares.items()}

    @overload
    def weight(self, weights: Values | None = None) -> Fraction: ...
    @overload
    def weight(self, weights: Values | None = None, *, digits: int) -> Decimal: ...
    def weight(
        self, weights: Values | None = None, *, digits: int | None = None
    ) -> Fraction | Decimal:
        """The sum of the solutions' weights, under `weights` or else the file's."""
        own = Solutions(replace(self._formula, multiplier=1), self._segments)
        found = ask.count(own._asked(weights), checked_digits(digits), weighs=True)
        assert found.weight
        return value_of(found.weight, digits)

    def best(
        self, n: int = 1, *, weights: Values | None = None, costs: Values | str | None = None
    ) -> list[tuple[list[int], Fraction]]:
        """The `n` heaviest solutions in order, each with its weight.

        With `costs` they are the cheapest, each with the sum of the costs of its literals. It
        may be the name of an attribute, and is the source's objective if that has one.
        """
        if operator.index(n) < 0:
            raise InputError(f"there are no {n} best solutions: give a number from 0 up")
        ranked = ask.best(self._asked(weights), n, costs).ranked
        whole = Extension(self._formula).whole if self._extends else list
        return [(whole(solution), value.fraction()) for solution, value in ranked]

    def given(self, literals: Spec) -> Solutions:
        """The solutions that have all these literals: numbers, or names with - for "not"."""
        assumed = questions.shown_literals(self._formula, literals)
        formula = assuming(self._clauses, assumed)
        if segments := self._segments.at_hand(assumed):
            return Solutions(formula, segments.map(lambda dag: dag.given(assumed)), self._extends)
        return Solutions(*ask.searched(self._asked(), formula), self._extends)

    def where(self, expression: str | Iterable[str], *, timeout: float | None = None) -> Solutions:
        """The solutions that satisfy an expression such as "a => b | c", or all of several."""
        return Solutions(*ask.graph(self._alone(timeout, where=expression)), self._extends)

    def project(self, variables: Spec, *, timeout: float | None = None) -> Solutions:
        """The different values that the solutions give these variables."""
        return Solutions(*ask.graph(self._alone(timeout, project=variables)), self._extends)

    def backbone(self, *, timeout: float | None = None) -> list[int]:
        """The literals that every solution has, or none if there is no solution."""
        return analysis.regularities(self._alone(timeout), self._clauses).backbone

    def atomic_sets(self, *, timeout: float | None = None) -> list[list[int]]:
        """The groups of two or more other variables that are equal in every solution."""
        return analysis.regularities(self._alone(timeout), self._clauses).atomic_sets

    def equals(self, other: Solutions, *, timeout: float | None = None) -> bool:
        """Whether they are the same solutions. Here, as for the operators, variables are matched by
        name where both have names, and one that only the other has is false.
        """
        if not isinstance(other, Solutions):
            raise InputError(f"equals takes Solutions, not {type(other).__name__}: solve it first")
        return self.count == other.count and not self._compared(other, timeout).counts()[0]

    def __le__(self, other: Solutions) -> bool:
        if not isinstance(other, Solutions):
            return NotImplemented
        return self.count <= other.count and not self._compared(other).counts()[0]

    def __lt__(self, other: Solutions) -> bool:
        if not isinstance(other, Solutions):
            return NotImplemented
        return self.count < other.count and self <= other

    def __and__(self, other: Solutions) -> Solutions:
        return self._combined(other, "both") if isinstance(other, Solutions) else NotImplemented

    def __or__(self, other: Solutions) -> Solutions:
        return self._combined(other, "either") if isinstance(other, Solutions) else NotImplemented

    def __sub__(self, other: Solutions) -> Solutions:
        return self._combined(other, "left") if isinstance(other, Solutions) else NotImplemented

    def __xor__(self, other: Solutions) -> Solutions:
        return self._combined(other, "one") if isinstance(other, Solutions) else NotImplemented

    def export(self, path: str | os.PathLike[str]) -> None:
        """Write the graph in d4's .nnf format."""
        with open_sink(Path(path)) as sink:
            ask.explicit_graph(self._asked()).segments.export(sink.write)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the graph, with its formula and names, as one file for `cofactor.load`."""
        _saved().save(self._formula, self._segments, path)

    def __reduce__(self) -> tuple[object, tuple[object, ...]]:
        pieces: list[bytes] = []
        _saved().write(self._formula, self._segments, pieces.append)
        data = b"".join(pieces)
        return Solutions._unpickle, (data, self._extends, self._formula.weight_comments)

    @staticmethod
    def _unpickle(data: bytes, extend: bool = False, comments: tuple[str, ...] = ()) -> Solutions:
        """Pickles name it, so it stays here."""
        graph = _saved().SavedGraph.from_bytes(data)
        return Solutions(replace(graph.formula, weight_comments=comments), graph.segments(), extend)

    def _asked(self, weights: Values | None = None) -> Question:
        return Question(self, weights=weights, workers=1)

    def _alone(self, timeout: float | None, **problem: object) -> Question:
        """A question that is searched in this process, if at all."""
        return replace(question_of(self, {"timeout": timeout, "workers": 1, **problem}), redis=None)

    @cached_property
    def _clauses(self) -> Formula:
        question = self._asked()
        return as_clauses(question, self._formula, self._stored(question))

    def _compared(self, other: Solutions, timeout: float | None = None) -> Comparison:
        from .sets import Comparison

        return Comparison(self._alone(timeout), other)

    def _combined(self, other: Solutions, operator: Operator) -> Solutions:
        return Solutions(*ask.graph(self._compared(other).question(operator)))

    def _repr_html_(self) -> str:
        return notebook.table(self._whole, self.count, self[: notebook.ROWS])

    def _stored(self, question: Question) -> Stored:
        return Stored(self._formula, self.count, lambda: self._segments)

    def to_numpy(self) -> NDArray[np.bool_]:
        """An array with a row for each solution and a column for each of `variables`."""
        try:
            arrays = Arrays(self._whole, self.count)
        except (MemoryError, ValueError, OverflowError):
            raise InputError(
                f"{brief(self.count)} solutions do not fit in memory: use given() or sample()"
            ) from None
        return next(arrays.fill(self._extended(self._segments.runs()))) if self else arrays.rest()

    def to_pandas(self) -> Any:
        """A DataFrame with a row for each solution and a named boolean column for each variable."""
        return frames.data_frame(self._whole, self.to_numpy)

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        """The same table in batches, for polars, DuckDB and whatever else reads Arrow."""

        def tables(height: int) -> Iterator[NDArray[np.bool_]]:
            arrays = Arrays(self._whole, max(1, min(height, self.count)))
            yield from arrays.fill(self._extended(self._segments.runs()))
            yield arrays.rest()

        return frames.arrow_stream(self._whole, tables, requested_schema)

    def _extended(self, runs: Iterator[Rows], asked: bool = False) -> Iterator[Rows]:
        """With a new `Extension` for each use, since threads may share the solutions."""
        if self._extends or (asked and self._formula.projection is not None):
            return Extension(self._formula).runs(runs)
        return runs

    def _lists(self, runs: Iterable[Rows]) -> Iterator[list[int]]:
        most = 1 + defaults.LITERALS_AT_ONCE // (1 + len(self.variables))
        for rows in runs:
            while batch := rows.lists(most):
                yield from batch


def _saved() -> ModuleType:
    from cofactor.answers import saved  # Its records take as long to import as a small job to run.

    return saved


def rows_of_cover(question: Question, t: int, seed: Seed, start: Start | None) -> list[list[int]]:
    covering = ask.cover(question, t, seed, start)
    if question.deadline.interrupted or not covering.is_complete:
        raise question.deadline.error(covering.summary())
    return list(map(covering.row, range(covering.size)))


Sequence.register(Solutions)  # For `random.sample`. It cannot inherit: its `count` is a number.
