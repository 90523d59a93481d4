"""More search, for a question that needs what a graph has left out."""

from collections.abc import Iterable
from typing import NamedTuple

from cofactor.common.formula import Formula
from cofactor.common.graph.segments import Segments
from cofactor.common.numbers import decimal
from cofactor.common.tasks import Detail

from . import execution
from .question import Question


class Graph(NamedTuple):
    formula: Formula
    segments: Segments


def explicit(question: Question, found: Graph) -> Graph:
    """The same solutions with no completion and no recipe, as cubes and an export need them."""
    if found.segments.is_explicit:
        return found
    return _searched(question, found, "explicit", "the graph does not spell every solution out")


def compiled(question: Question, formula: Formula) -> Segments:
    """The explicit graph of a formula that is a step on the way to the question's answer."""
    answer = execution.search(question.of_graph("explicit"), formula)
    if question.deadline.interrupted or not answer.complete:
        raise question.deadline.error("a graph that this needs is not finished")
    return answer.segments()


def holding(
    question: Question, found: Graph, variables: Iterable[int], *, repeatable: bool = False
) -> Graph:
    """The same solutions in a graph that can be asked about these variables."""
    if segments := found.segments.at_hand(variables):
        return Graph(found.formula, segments)
    why = "the graph has dropped variables that others define"
    return _searched(question, found, "shown", why, repeatable)


def _searched(
    question: Question, found: Graph, detail: Detail, why: str, repeatable: bool = False
) -> Graph:
    """Once for each graph."""
    formula, segments = found
    if detail not in segments.in_detail:
        if question.watcher.log:
            question.watcher.log(f"{why}: searching again")
        answer = execution.search(question.of_graph(detail), formula, repeatable=repeatable)
        if question.deadline.interrupted or not answer.complete:
            there = f"there are {decimal(segments.count)} solutions"
            raise question.deadline.error(f"{there}, but {why}, and this needs a second search")
        segments.in_detail[detail] = answer.segments()
    return Graph(formula, segments.in_detail[detail])
