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
from cofactor.common import defaults
from cofactor.common.errors import InputError, InputWarning
from cofactor.common.formula import Formula
from cofactor.formats.input.dimacs.reader import with_weights
from cofactor.formats.input.load import Source, load, without_weights
from cofactor.formats.input.problem import Problem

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

    before, formula = _changed(question, known, problem)
    clauses = _added_clauses(before, formula)
    formula = _weighted(formula, question, weighs)
    if not known.has_graph and not counts:
        raise InputError("the job keeps only its count: use `count`, or add --count")
    if not known.has_graph and clauses:
        question.watcher.note("the job kept no graph: searching again")
    elif clauses is None:
        question.watcher.note("the graph is of other variables or constraints: searching again")
    elif part := known.satisfying(clauses) if clauses else known:
        return Subject(formula, part)
    else:
        question.watcher.note("the graph has dropped a variable that this needs: searching again")
    return Subject(formula, None)


def formula_of(question: Question) -> Formula:
    """For what needs no graph, so that a job need not be finished."""
    return as_clauses(question, formula_to_search(question))


def formula_to_search(question: Question) -> Formula:
    """The same, but it may ask for minimal solutions, which is more than its clauses say."""
    if known := stored(question):
        _, formula = _changed(question, known, question.problem)
    else:
        formula = load(
            cast(Source, question.source), deadline=question.deadline, **question.problem
        )
    return _weighted(formula, question, weighs=False)


def as_clauses(question: Question, formula: Formula, known: Stored | None = None) -> Formula:
    """The same solutions in a formula that can be constrained, projected and negated."""
    if not formula.extremal:
        return formula
    from .extremal import written_out

    return written_out(question, formula, known)


def own_clauses(question: Question, asker: str) -> Formula:
    """For what is about the source's own clauses, and must not rest on the kernel's."""
    if (formula := formula_to_search(question)).extremal:
        raise InputError(
            f"`{asker}` does not take {formula.extremal} solutions: "
            f"`cofactor convert --{formula.extremal}` writes them as a formula"
        )
    return formula


def stored(question: Question) -> Stored | None:
    """The source's own answer, of which no graph is read yet."""
    return _stored(question.of_count())


def _changed(question: Question, known: Stored, problem: Problem) -> tuple[Formula, Formula]:
    """The answer's formula, before and after. A change is one of its solutions, minimal or not."""
    before = known.formula
    after = load(before, deadline=question.deadline, **problem)
    if before.extremal and without_weights(after) != without_weights(before):
        before = as_clauses(question, before, known)
        after = load(before, deadline=question.deadline, **problem)
    return before, after


def _added_clauses(before: Formula, after: Formula) -> list[list[int]] | None:
    """None unless they are the whole change, and a graph can take them in a few passes."""
    size = len(before.literals)
    if without_weights(replace(after, literals=after.literals[:size])) != without_weights(before):
        return None
    added = replace(after, literals=after.literals[size:])
    clauses = list(added.clauses())
    is_shown = not clauses or {*map(abs, added.literals)}.issubset({0, *after.shown})
    is_few = sum(len(clause) > 1 for clause in clauses) <= defaults.MOST_CLAUSES_ON_A_GRAPH
    return clauses if is_shown and is_few else None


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
