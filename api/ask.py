"""The questions, each put together once for the commands and the Python interface alike.

Each refuses what it must before it searches. Weights are slow to import, so they wait for a use.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from cofactor.answers import dropped, questions
from cofactor.answers.answer import Count, Tallied, answer_to
from cofactor.answers.feed import Feed
from cofactor.common import defaults
from cofactor.common.errors import InputError
from cofactor.common.formula import Formula
from cofactor.common.graph.segments import Segments
from cofactor.common.numbers import plural
from cofactor.common.tasks import EXACT, FAST
from cofactor.formats.input.seeds import Seed
from cofactor.kernel.graph import Rows

from . import execution
from .detail import Graph, explicit, holding
from .question import Question
from .sources import Subject, formula_of, open_source

if TYPE_CHECKING:
    from cofactor.answers.stored import Stored
    from cofactor.answers.weighted import Ranked
    from cofactor.common.weights.interval import Interval
    from cofactor.formats.input.weights.listed import Values
    from cofactor.tools.cover import Covering, Start


def graph(question: Question) -> Graph:
    """Of all solutions. Raises IncompleteError if there is no time for it."""
    return _graph(question, open_source(question))


def searched(question: Question, formula: Formula) -> Graph:
    """Of another formula than the question's own."""
    return _graph(question, Subject(formula, None))


def explicit_graph(question: Question) -> Graph:
    """The same, with every solution spelt out."""
    return explicit(question, graph(question.with_options(detail="explicit")))


def count(question: Question, digits: int | None = None, *, weighs: bool | None = None) -> Count:
    """As far as time allows. Unless `weighs` decides, it is weighted if the formula is."""
    question = question.of_count()
    formula, known = open_source(question, weighs=bool(weighs))
    if not weighs and formula.weights is None:
        return Count(formula, known or execution.search(question, formula))
    if weighs is False:
        raise InputError(
            "the formula has weights: use cofactor.weighted_count, or ignore_weights=True"
        )
    from cofactor.answers.weighted_count import weighted_count

    def search(formula: Formula, precision: int) -> Tallied:
        if known:
            question.watcher.note("the answer at hand does not tell this: searching again")
        return execution.search(question.with_options(precision=precision), formula)

    return weighted_count(formula, digits, search, known)


class Listed:
    """The solutions for a caller who writes them out, as they are found or once they are `whole`.

    Only a whole list has the same order in every run.
    """

    def __init__(self, question: Question, whole: bool = False, cubes: bool = False) -> None:
        question = question.with_options(detail="explicit") if cubes else question
        self._question, self._whole = question.with_options(streamed=not whole), whole
        self.formula, known = open_source(self._question)
        if known and cubes and not known.segments().is_explicit:
            question.watcher.note("the graph does not spell its cubes out: searching again")
            known = None
        self.answer: Stored | Tallied | Feed
        if known or whole:
            self.answer = known or answer_to(self.formula, self._question.options)
        else:
            self.answer = Feed(self.formula, question.options.memory)

    def news(self) -> Segments:
        """Of a feed, what no earlier call gave. Of another answer, all."""
        return self.answer.news() if isinstance(self.answer, Feed) else self.answer.segments()

    def search(
        self, eager: bool, limit: int | None = None
    ) -> AbstractContextManager[Iterator[None]]:
        """The steps of `execution.running`, if there is anything to search."""
        if not isinstance(self.answer, Tallied | Feed):
            return nullcontext(iter(()))
        eager = eager and not self._whole
        first_rows = (defaults.FIRST_ROWS if limit is None else max(1, limit)) if eager else None
        question = self._question.with_options(first_rows=first_rows)
        return execution.running(question, self.answer, eager=eager, repeatable=self._whole)


def sample(
    question: Question, size: int, seed: Seed, distinct: bool
) -> tuple[Graph, Iterator[Rows], int]:
    """Runs of rows, and how many of those to take. A seed gives the same ones in every run."""
    subject = _as_odds(open_source(question))
    if distinct and subject.formula.weights is not None:
        raise InputError("distinct samples are a uniform subset: drop that, or ignore the weights")
    found = _graph(question, subject, repeatable=seed is not None)
    if not size or not found.segments.count:
        return found, iter(()), 0
    if distinct:
        from cofactor.answers.distinct import distinct_samples, distinct_size

        size = distinct_size(found.segments, size)
        return found, distinct_samples(*found, size, seed), size
    if found.formula.weights is None:
        return found, questions.samples(*found, size, seed), size
    from cofactor.answers import weighted

    found = holding(question, found, found.formula.weighted, repeatable=seed is not None)
    return found, weighted.samples(*found, size, seed), size


def marginals(
    question: Question, digits: int | None
) -> tuple[Graph, dict[int, int], dict[int, Interval] | None]:
    """By variable, the solutions that set it; or else, under weights, its probability."""
    found = _graph(question, _as_odds(open_source(question), FAST if digits else EXACT))
    is_plain = found.formula.weights is None or not found.segments.count
    questions.check_room_for_marginals(*found, digits, question.options.memory)
    if is_plain and found.segments.dropped and not found.segments.in_detail:
        counts = dropped.marginals(*found, question.deadline)
        if counts is not None:
            return found, counts, None
    found = holding(question, found, found.formula.shown)
    if is_plain:
        return found, questions.marginals(*found), None
    from cofactor.answers import weighted

    return found, {}, weighted.probabilities(*found, digits)


class Best(NamedTuple):
    graph: Graph
    ranked: Iterator[Ranked]
    by_cost: bool


def best(question: Question, size: int, costs: Values | Path | str | None) -> Best:
    """The heaviest solutions in order, or the cheapest under `costs` or the source's objective."""
    from cofactor.answers import weighted

    if costs is not None:
        if question.weights is not None:
            raise InputError("costs and weights are two ways to rank: give one")
        question = replace(question, problem=question.problem | {"ignore_weights": True})
    subject = _as_odds(open_source(question, weighs=costs is None), EXACT)
    if costs is None and subject.formula.weights is None:
        costs = subject.formula.objective
    prices = None if costs is None else weighted.costs_of(costs, subject.formula, question.deadline)
    found = _graph(question if prices is None else question.with_options(detail="shown"), subject)
    found = holding(question, found, found.formula.weighted if prices is None else prices)
    if prices is None:
        return Best(found, weighted.heaviest(*found, size), by_cost=False)
    return Best(found, weighted.cheapest(found.segments, prices, size), by_cost=True)


def convert(question: Question) -> Iterator[str]:
    """The formula as DIMACS, piece by piece."""
    from cofactor.formats.output import dimacs

    return dimacs.pieces(formula_of(question), question.deadline)


def cover(question: Question, strength: int, seed: Seed, start: Start | None = None) -> Covering:
    """As far as time allows."""
    from cofactor.tools.cover import Covering

    def show() -> None:
        if question.watcher.is_due:
            step = "looking for fewer" if covering.is_complete else "adding more"
            text = f"{plural(covering.size, 'row')}, {step}"
            question.watcher.show_step(covering.share_done, text)

    covering = Covering(formula_of(question), strength, seed, question.extend, question.deadline)
    if start is not None:
        covering.keep(start)
    with question.deadline:
        covering.run(show)
    question.watcher.clear()
    return covering


def require_whole(question: Question, found: Count) -> Count:
    if question.deadline.interrupted or not found.answer.complete:
        raise question.deadline.error(found.so_far())
    return found


def _graph(question: Question, subject: Subject, *, repeatable: bool = False) -> Graph:
    formula, known = subject
    answer = known or execution.search(question, formula, repeatable=repeatable)
    require_whole(question, Count(replace(formula, multiplier=1), answer))
    return Graph(formula, answer.segments())


def _as_odds(subject: Subject, precision: int = FAST) -> Subject:
    if subject.formula.weights is not None:
        from cofactor.common.weights.weighting import Weighting

        Weighting(subject.formula).as_odds().check(precision)
    return subject
