"""What a call of the Python API asks for, and the ways to answer it."""

from __future__ import annotations

import os
from collections.abc import Generator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple, cast

from cofactor.answers.answer import Answer, require_complete
from cofactor.answers.sources import is_stored, refuse_stored
from cofactor.common.deadline import NEVER, Deadline
from cofactor.common.errors import IncompleteError, InputError
from cofactor.common.formula import Formula
from cofactor.common.graph.segments import Segments
from cofactor.common.tasks import Options, check_timeout
from cofactor.coordinator.run.launch import run_job
from cofactor.coordinator.run.update import gather
from cofactor.formats.input.dimacs.reader import with_weights
from cofactor.formats.input.literals import Spec, whole_number
from cofactor.formats.input.load import Source, load
from cofactor.formats.input.problem import Bounds, Xors

if TYPE_CHECKING:
    from fractions import Fraction

    from cofactor.answers.stored import Stored

    from .stream import Reading


class Inputs(NamedTuple):
    """How a source is read."""

    variables: int | None
    xors: Xors | None
    at_least: Bounds | None
    at_most: Bounds | None
    project: Spec | None
    no_project: bool
    no_helpers: bool
    assume: Spec | None
    lenient: bool
    ignore_weights: bool

    def load(self, source: Source, deadline: Deadline = NEVER, multiplies: bool = False) -> Formula:
        refuse_stored(source)
        return load(source, **self._asdict(), deadline=deadline, multiplies=multiplies)


@dataclass(frozen=True)
class Request:
    source: Source
    inputs: Inputs
    options: Options
    timeout: float | None
    workers: int | None
    redis: str | None

    def __post_init__(self) -> None:
        check_timeout(self.timeout)
        if self.workers is not None and (whole_number(self.workers) or 0) < 1:
            raise InputError(f"workers must be a whole number from 1 up, not {self.workers!r}")

    def answer(self) -> Answer | Stored:
        """The whole one."""
        if stored := self._stored():
            self._countable(stored.formula)
            return stored
        deadline = Deadline(self.timeout)
        formula = self.inputs.load(self.source, deadline, multiplies=self.options.count_only)
        answer = self._search(self._countable(formula), self.options, deadline)
        require_complete(answer)
        return answer

    def weighted_count(self, weights: object) -> Fraction:
        from cofactor.answers.weighted import reweighted
        from cofactor.answers.weighted_count import weighted_count

        def search(formula: Formula, precision: int) -> Answer:
            return self._search(formula, replace(self.options, precision=precision), deadline)

        deadline = Deadline(self.timeout)
        stored = self._stored()
        formula = stored.formula if stored else self._weighted_formula(weights is None, deadline)
        found = weighted_count(reweighted(formula, weights), None, search, stored)
        if not found.answer.complete:
            raise IncompleteError(f"time ran out: {found.so_far() or 'allow more'}")
        return found.weight.fraction()

    def _weighted_formula(self, is_own: bool, deadline: Deadline) -> Formula:
        """Only here do the comments of a python-sat object give weights."""
        is_own = is_own and not self.inputs.ignore_weights
        comments = getattr(self.source, "comments", None)
        inputs = self.inputs._replace(ignore_weights=not is_own or comments is not None)
        formula = inputs.load(self.source, deadline, multiplies=True)
        return with_weights(formula, comments) if is_own and comments else formula

    def _countable(self, formula: Formula) -> Formula:
        if self.options.count_only and formula.weights is not None:
            raise InputError(
                "the formula has weights: use cofactor.weighted_count, or ignore_weights=True"
            )
        return formula

    def _search(self, formula: Formula, options: Options, deadline: Deadline) -> Answer:
        answer = Answer.of_search(formula, options)
        with run_job(
            formula,
            options,
            redis=self._url(),
            workers=self.workers,
            timeout=deadline.seconds_left,
        ) as updates:
            for _ in gather(updates, answer):
                pass
        return answer

    def reading(self, cubes: bool, extend: bool) -> Reading:
        from cofactor.coordinator.run.streaming import portions

        from .stream import Reading

        if stored := self._stored():
            return Reading(stored.formula, _one_by_one(stored), cubes, extend, self.timeout)
        formula = self.inputs.load(self.source, Deadline(self.timeout))
        found = portions(
            formula, self.options, redis=self._url(), workers=self.workers, timeout=self.timeout
        )
        return Reading(formula, found, cubes, extend, self.timeout)

    def _stored(self) -> Stored | None:
        if not is_stored(self.source):
            return None
        from cofactor.answers.stored import open_stored

        variables, xors, at_least, at_most, project, no_project, no_helpers, assume, *_ = (
            self.inputs
        )
        if xors or at_least or at_most:
            raise InputError("a stored answer takes no more constraints: add them to its formula")
        projected = variables is not None or project is not None or no_project or no_helpers
        path = cast("str | os.PathLike[str]", self.source)
        return open_stored(
            path,
            self.options.memory,
            assume=assume,
            projected=projected,
            ignore_weights=self.inputs.ignore_weights,
        )

    def _url(self) -> str | None:
        return self.redis or os.environ.get("COFACTOR_REDIS_URL")


def _one_by_one(stored: Stored) -> Generator[Segments, None, None]:
    yield from map(Segments.of, stored.segments())
