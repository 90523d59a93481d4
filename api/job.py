"""A job, as a Python program holds it."""

from dataclasses import replace
from functools import partial

from cofactor.answers.stored import Stored
from cofactor.common.errors import IncompleteError, InputError
from cofactor.common.store.retry import persist_async
from cofactor.coordinator.connection import Connection
from cofactor.coordinator.job import JobHandle

from .fetch import fetch
from .question import Answered, Question
from .solutions import Solutions


class Job(JobHandle, Answered):
    """Comes from `Client.submit` or `Client.job`, and works while that client is open."""

    def __init__(self, connection: Connection, id: str, extend: bool = False) -> None:
        super().__init__(connection, id)
        self._extends = extend

    def __repr__(self) -> str:
        return f"<cofactor.Job {self.id}>"

    async def results(self) -> Solutions:
        """Wait for all solutions. Raises JobError on a failure, IncompleteError on a cancel."""
        if (await self._store.options(self.id)).count_only:
            raise InputError(f"job {self.id} keeps only its count: `(await job.wait()).count`")
        while (await self.wait()).state != "cancelled":
            answer = await persist_async(partial(self.answer, copy=True))
            if answer.complete:
                return Solutions(answer.formula, answer.segments(), self._extends)
        raise IncompleteError(f"job {self.id} was cancelled: resume it to get all solutions")

    def _stored(self, question: Question) -> Stored:
        return fetch(self.id, replace(question, redis=self._store.server.url))
