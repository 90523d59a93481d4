"""Turns any source into something to ask: a formula, and its answer if that is known.

A stored answer serves wherever it can. Where it cannot, the formula that it keeps is searched.
"""

from __future__ import annotations

import os
import warnings
from dataclasses import replace
from typing import NamedTuple, cast

from cofactor.answers.compiled import stored_of
from cofactor.answers.sources import is_stored, names_a_job
from cofactor.answers.stored import Stored
from cofactor.common.errors import InputError, InputWarning
from cofactor.common.formula import Formula
from cofactor.formats.input.dimacs.reader import with_weights
from cofactor.formats.input.literals import parse_literals
from cofactor.formats.input.load import Source, assuming, load, without_weights

from .question import Answered, Question


class Subject(NamedTuple):
    formula: Formula
    known: Stored | None


class JobId(Answered):
    """A job on the question's server, as it is now or after a `wait` for its end."""

    def __init__(self, id: str, wait: bool = False) -> None:
        self._id, self._wait = id, wait

    def _stored(self, question: Question) -> Stored:
        from .fetch import fetch

        return fetch(self._id, question, self._wait)


def open_source(question: Question, *, weighs: bool = False) -> Subject:
    """`weighs` says that the question is of nothing but the weights."""
    problem, counts = question.problem.copy(), question.options.count_only
    if question.weights is not None:
        problem["ignore_weights"] = True
    if not (known := _stored(question)):
        source = cast(Source, question.source)
        formula = load(source, multiplies=counts, deadline=question.deadline, **problem)
        if not formula.compiled:
            return Subject(_weighted(formula, question, weighs), None)
        known = stored_of(formula.compiled, question.options.memory)

    assume = problem.pop("assume", None)
    formula = load(known.formula, deadline=question.deadline, **problem)
    literals = [] if assume is None else parse_literals(formula, assume)
    is_same = without_weights(formula) == without_weights(known.formula)
    formula = _weighted(assuming(formula, literals), question, weighs)
    if known.count_only and not counts:
        raise InputError("the job keeps only its count: use `count`, or add --count")
    if known.count_only and literals:
        question.watcher.note("the job kept no graph: searching again")
    elif not is_same or not set(map(abs, literals)).issubset(formula.shown if literals else ()):
        question.watcher.note("the graph is of other variables or constraints: searching again")
    elif part := known.given(literals) if literals else known:
        return Subject(formula, part)
    else:
        question.watcher.note("the graph has dropped an assumed variable: searching again")
    return Subject(formula, None)


def formula_of(question: Question) -> Formula:
    """For what needs no graph, so that a job need not be finished."""
    known = _stored(replace(question, options=replace(question.options, count_only=True)))
    source = known.formula if known else cast(Source, question.source)
    formula = load(source, deadline=question.deadline, **question.problem)
    return _weighted(formula, question, weighs=False)


def _stored(question: Question) -> Stored | None:
    source = question.source
    if is_stored(source):
        from cofactor.answers.opening import open_stored

        return open_stored(cast("str | os.PathLike[str]", source), question.options.memory)
    source = JobId(source) if isinstance(source, str) and names_a_job(source) else source
    return source._stored(question) if isinstance(source, Answered) else None


def _weighted(formula: Formula, question: Question, weighs: bool) -> Formula:
    if question.weights is not None:
        from cofactor.answers.weighted import listed

        pairs = listed(question.weights, formula, "weight", question.deadline).pairs()
        return replace(formula, weights=pairs)
    if formula.weight_comments and weighs:
        return with_weights(formula, formula.weight_comments)
    if formula.weight_comments:  # Programs that count such objects must keep their results.
        message = "the comments hold weights, which only `weighted_count`, `weight` and `best` read"
        warnings.warn(f"{message}.", InputWarning, stacklevel=2)
    return formula
