"""What a running job reports to the one who waits for it."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from cofactor.answers.answer import Answer
from cofactor.answers.feed import Feed
from cofactor.common.tasks import Fragment


class Update(NamedTuple):
    fragments: list[Fragment]
    """The new ones, in the order of their commits."""
    progress: float
    tasks_done: int
    tasks_open: int
    workers: int
    starts_over: bool = False
    """The server has lost fragments that came before. A stream never gets such an update."""


def gather(updates: Iterable[Update], answer: Answer | Feed) -> Iterator[Update]:
    """Add each update's fragments to the answer and pass it on, until the answer is complete."""
    for update in updates:
        if update.starts_over:
            assert isinstance(answer, Answer)
            answer.start_over()
        for fragment in update.fragments:
            answer.add(fragment)
        yield update
        if answer.complete:
            return
