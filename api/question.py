"""The one record that says what is asked, whichever front end asks it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from cofactor.common.deadline import Deadline
from cofactor.common.tasks import Detail, Options
from cofactor.formats.input import load
from cofactor.formats.input.problem import Problem

if TYPE_CHECKING:
    from cofactor.answers.answer import Tallied
    from cofactor.answers.feed import Feed
    from cofactor.answers.stored import Stored
    from cofactor.common.status import JobStatus
    from cofactor.coordinator.run.update import Update
    from cofactor.formats.input.weights.listed import Values


class Answered:
    """A source that brings its answer along, or knows where that is."""

    _extends = False
    """Whether its rows have values for the hidden variables."""

    def _stored(self, question: Question) -> Stored:
        raise NotImplementedError


Source = load.Source | Answered


class Watcher:
    """Hears how a question gets on. This one keeps quiet, as a library should."""

    log: Callable[[str], None] | None = None
    """For each step of the search in this process."""

    @property
    def is_due(self) -> bool:
        """Whether it wants to be shown something now."""
        return False

    def show_job(self, status: JobStatus) -> None:
        pass

    def show_search(self, update: Update, answer: Tallied | Feed) -> None:
        pass

    def show_step(self, share: float, text: str) -> None:
        pass

    def clear(self) -> None:
        """What was shown is over."""

    def note(self, text: str) -> None:
        pass


@dataclass(frozen=True, eq=False, repr=False)
class Question:
    source: Source
    problem: Problem = field(default_factory=Problem)
    options: Options = field(default_factory=Options)
    weights: Values | Path | None = None
    """A mapping or a table, in place of the source's own."""
    extend: bool = False
    redis: str | None = None
    workers: int | None = None
    deadline: Deadline = field(default_factory=Deadline)
    watcher: Watcher = field(default_factory=Watcher)

    def with_options(self, **options: Any) -> Question:
        return replace(self, options=replace(self.options, **options))

    def of_count(self) -> Question:
        return self.with_options(count_only=True, detail="support")

    def of_graph(self, detail: Detail) -> Question:
        return self.with_options(count_only=False, streamed=False, detail=detail)
