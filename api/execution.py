"""Runs a question's job: where it is to run, within its time, and with progress on the way."""

from collections.abc import Iterator
from contextlib import contextmanager

from cofactor.answers.answer import Answer, Tallied, answer_to
from cofactor.answers.feed import Feed
from cofactor.common.formula import Formula
from cofactor.coordinator.run.update import Update

from .question import Question


@contextmanager
def running(
    question: Question, answer: Tallied | Feed, *, eager: bool = False, repeatable: bool = False
) -> Iterator[Iterator[None]]:
    """Gives a step each time that the answer may have grown, until it is whole or time is out.

    Leaving the block stops the job. `run_job` explains `eager` and `repeatable`.
    """
    from cofactor.coordinator.run.launch import run_job  # A stored answer needs no engine.

    try:
        with run_job(
            answer.formula,
            question.options,
            redis=None if repeatable else question.redis,  # Racing workers change the graph.
            workers=question.workers,
            timeout=question.deadline.seconds_left,
            eager=eager,
            repeatable=repeatable,
            log=question.watcher.log,
        ) as updates:
            yield _steps(question, updates, answer)
    finally:
        question.watcher.clear()


def search(question: Question, formula: Formula, *, repeatable: bool = False) -> Tallied:
    """The whole answer, or the count found by the deadline, which Ctrl-C brings forward."""
    answer = answer_to(formula, question.options)
    with question.deadline, running(question, answer, repeatable=repeatable) as steps:
        for _ in steps:
            pass
    return answer if answer.complete else answer.without_graph()


def _steps(question: Question, updates: Iterator[Update], answer: Tallied | Feed) -> Iterator[None]:
    for update in updates:
        if update.starts_over:
            assert isinstance(answer, Tallied)
            answer.start_over()
        is_late = update.interrupted or question.deadline.is_past()
        add = answer.add_late if is_late and isinstance(answer, Answer) else answer.add
        for fragment in update.fragments:
            add(fragment)
        if question.watcher.is_due:
            question.watcher.show_search(update, answer)
        if answer.complete:
            return
        yield
