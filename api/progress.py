"""Puts a question's progress into words, for a terminal or a notebook to draw."""

from __future__ import annotations

import time
from collections.abc import Sequence
from typing import TYPE_CHECKING

from cofactor.common import defaults
from cofactor.common.numbers import plural

from .question import Watcher

if TYPE_CHECKING:
    from cofactor.answers.answer import Tallied
    from cofactor.answers.feed import Feed
    from cofactor.common.status import JobStatus
    from cofactor.coordinator.run.update import Update


def clock(seconds: float) -> str:
    minutes, second = divmod(int(seconds), 60)
    hours, minute = divmod(minutes, 60)
    return f"{hours}:{minute:02}:{second:02}" if hours else f"{minute}:{second:02}"


class Reporter(Watcher):
    def __init__(self, delay: float) -> None:
        """It shows nothing for the first `delay` seconds."""
        self._began = time.monotonic()
        self._next = self._began + delay

    @property
    def _seconds(self) -> float:
        return time.monotonic() - self._began

    @property
    def is_due(self) -> bool:
        return time.monotonic() >= self._next

    def show_job(self, status: JobStatus) -> None:
        self._show_tasks(status, status.lower_bound, status.state == "done", status.seconds)

    def show_search(self, update: Update, answer: Tallied | Feed) -> None:
        if not answer.complete:
            self._show_tasks(update, answer.tally.count, False, self._seconds)

    def show_step(self, share: float, text: str) -> None:
        self._show(share, text, clock(self._seconds))

    def _show_tasks(
        self, job: JobStatus | Update, found: int, is_all: bool, seconds: float
    ) -> None:
        self._show(
            job.progress,
            f"{'' if is_all else '>= '}{plural(found, 'solution')}",
            f"{job.tasks_done:,}/{job.tasks_done + job.tasks_open:,} tasks",
            plural(job.workers, "worker"),
            clock(seconds),
        )

    def _show(self, share: float, *facts: str) -> None:
        self._draw(share, facts)
        self._next = time.monotonic() + defaults.PROGRESS_REFRESH

    def _draw(self, share: float, facts: Sequence[str]) -> None:
        raise NotImplementedError
