"""The result of `cofactor.stream`."""

from __future__ import annotations

import weakref
from collections.abc import Generator, Iterator
from contextlib import closing
from itertools import chain
from typing import TYPE_CHECKING, Any, Self, TypeVar

from cofactor.answers.answer import Count
from cofactor.answers.extension import Extension
from cofactor.common import defaults
from cofactor.common.errors import IncompleteError, InputError
from cofactor.common.graph.segments import Segments
from cofactor.formats.input.literals import whole_number
from cofactor.formats.input.objects import NotClauses
from cofactor.formats.output import frames
from cofactor.formats.output.arrays import Arrays
from cofactor.kernel.graph import Dag, Rows

from . import ask
from .question import Question

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

T = TypeVar("T")


class Reading:
    """Turns a search's portions into lists or arrays, in steps that each take little time."""

    def __init__(self, question: Question, cubes: bool) -> None:
        if cubes and question.extend:
            raise InputError("extend gives whole solutions, and cubes partial ones: ask for one")
        listed = ask.Listed(question, cubes=cubes)
        self.formula, self._extension = listed.formula, None
        if question.extend and listed.formula.projection is not None:
            self._extension = Extension(listed.formula, question.deadline)
            self.formula = self._extension.formula
        self._portions, self._cubes = _portions(question, listed), cubes
        self._deadline = question.deadline
        self._steps: Generator[list[Any], None, None] | None = None

    def lists(self) -> Iterator[list[list[int]]]:
        return self._begin(self._lists())

    def arrays(self, size: int) -> Iterator[list[NDArray[np.bool_]]]:
        if (whole_number(size) or 0) < 1:
            raise InputError(f"a batch has a whole number of rows from 1 up, not {size!r}")
        if self._cubes:
            raise InputError("a bool has no way to leave a variable open: iterate over cubes")
        return self._begin(self._arrays(Arrays(self.formula, size)))

    def close(self) -> None:
        if self._steps:
            self._steps.close()
        self._portions.close()

    def _begin(self, steps: Generator[list[T], None, None]) -> Iterator[list[T]]:
        if self._steps:
            raise InputError("a stream is read once, by iterating or by batches: make another")
        self._deadline.restart()
        self._steps = steps
        return steps

    def _lists(self) -> Generator[list[list[int]], None, None]:
        # A loop's variable would keep one portion's graph while the next is made.
        with closing(self._portions):
            yield from chain.from_iterable(map(self._lists_of, self._portions))

    def _lists_of(self, portion: Segments) -> Iterator[list[list[int]]]:
        most = 1 + defaults.LITERALS_AT_ONCE // (1 + len(self.formula.shown))
        for rows in self._runs(portion):
            while lists := rows.lists(most):
                self._check_time()
                yield lists
        yield []

    def _arrays(self, arrays: Arrays) -> Generator[list[NDArray[np.bool_]], None, None]:
        def tables_of(portion: Segments) -> Iterator[list[NDArray[np.bool_]]]:
            for table in arrays.fill(self._runs(portion)):
                yield [table]
                self._check_time()
            yield []

        try:
            with closing(self._portions):
                yield from chain.from_iterable(map(tables_of, self._portions))
        except IncompleteError:
            yield [arrays.rest()] if len(arrays.rest()) else []
            raise
        yield [arrays.rest()] if len(arrays.rest()) else []

    def _runs(self, portion: Segments) -> Iterator[Rows]:
        runs = (portion.map(Dag.cubes) if self._cubes else portion).runs()
        return self._extension.runs(runs) if self._extension else runs

    def _check_time(self) -> None:
        if self._deadline.is_past(defaults.WRITE_GRACE):
            raise IncompleteError("time ran out before all solutions were read")


def _portions(question: Question, listed: ask.Listed) -> Generator[Segments, None, None]:
    """One comes several times a second, if only an empty one. Closing it ends the search."""
    with listed.search(eager=True) as steps:
        for _ in steps:
            yield listed.news()
    yield listed.news()
    ask.require_whole(question, Count(listed.formula, listed.answer))


class Stream(NotClauses):
    """Solutions as they are found, each once, in memory that does not grow.

    The search begins with the first read, and waits for a slow reader. It ends at `close`, at the
    end of a `with` block, or when nothing refers to the stream any more.
    """

    def __init__(self, reading: Reading) -> None:
        self.variables, self.names = reading.formula.shown, reading.formula.names
        self._reading = reading
        self._rows: Iterator[list[int]] | None = None
        self._end = weakref.finalize(self, reading.close)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __iter__(self) -> Self:
        return self

    def __next__(self) -> list[int]:
        if not self._rows:
            self._rows = chain.from_iterable(self._reading.lists())
        return next(self._rows)

    def batches(self, size: int) -> Iterator[NDArray[np.bool_]]:
        """Arrays of `size` rows but for the last, with a column for each of `variables`."""
        return self._while_open(self._reading.arrays(size))

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        """A named boolean column for each variable, for whatever reads Arrow."""
        return frames.arrow_stream(self._reading.formula, self.batches, requested_schema)

    def close(self) -> None:
        self._rows = iter(())
        self._end()

    def _while_open(self, steps: Iterator[list[T]]) -> Iterator[T]:
        """It refers to the stream, which the caller may not."""
        for step in steps:
            yield from step
