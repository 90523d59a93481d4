"""Gets the answer for a command, from a search or from a job, with progress on the way."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from cofactor.answers.answer import Answer, require_complete
from cofactor.answers.sources import is_stored
from cofactor.common import defaults
from cofactor.common.errors import IncompleteError, InputError
from cofactor.common.tasks import Options

from .display.progress import Progress, draw
from .display.stats import StatsPrinter
from .options import InputOptions, Place, Search

if TYPE_CHECKING:
    from cofactor.answers.feed import Feed
    from cofactor.answers.stored import Stored
    from cofactor.api.client import Job
    from cofactor.common.formula import Formula
    from cofactor.common.graph.segments import Segments
    from cofactor.common.status import JobStatus
    from cofactor.coordinator.run.update import Update


def follow(
    answer: Answer | Feed,
    options: Options,
    place: Place,
    progress: Progress,
    timeout: float | None,
    *,
    on_update: Callable[[], bool] | None = None,
    eager: bool = False,
    repeatable: bool = False,
) -> None:
    """Search until the answer is complete, time is out, or `on_update` returns False."""
    from cofactor.coordinator.run.launch import run_job
    from cofactor.coordinator.run.update import gather

    if place.redis:
        from cofactor.common.logs import log_as_command

        log_as_command()
    # A server's workers race, which changes the graph.
    with run_job(
        answer.formula,
        options,
        redis=None if repeatable else place.redis,
        workers=place.workers,
        timeout=timeout,
        eager=eager,
        repeatable=repeatable,
        log=StatsPrinter() if place.stats else None,
    ) as updates:
        for update in gather(updates, answer):
            if answer.complete or (on_update and not on_update()):
                return
            if progress.is_due:
                progress.show(draw(_status(update, answer.tally.count, progress.seconds)))


def _status(update: Update, lower_bound: int, seconds: float) -> JobStatus:
    from cofactor.common.status import JobStatus

    return JobStatus(
        id="",
        state="running",
        count=None,
        lower_bound=lower_bound,
        progress=update.progress,
        tasks_done=update.tasks_done,
        tasks_open=update.tasks_open,
        workers=update.workers,
        error=None,
        seconds=seconds,
    )


def fetch(
    id: str,
    redis: str | None,
    progress: Progress,
    *,
    wait: bool,
    count_only: bool,
    memory: int | None,
) -> Answer:
    """What a job has found, at once or when it has stopped."""
    import asyncio

    from cofactor.common.store.retry import persist_async

    from .cluster import with_job

    async def read(job: Job) -> Answer:
        if not wait:
            return await job.answer(count_only, memory)
        end = asyncio.create_task(job.wait())
        while not (await asyncio.wait([end], timeout=defaults.WAIT_POLL))[0]:
            if progress.is_due:
                progress.show(draw(await persist_async(job.status)))
        end.result()
        return await persist_async(lambda: job.answer(count_only, memory))

    return with_job(redis, id, read)


def stored_answer(source: str, inputs: InputOptions, memory: int | None) -> Stored | None:
    """If the source is a saved graph or a job in an archive."""
    if not is_stored(source):
        return None
    from cofactor.answers.stored import open_stored

    assume = ",".join(inputs.assume) if inputs.assume else None
    return open_stored(
        source,
        memory,
        assume=assume,
        projected=inputs.projects,
        ignore_weights=inputs.ignore_weights,
    )


def whole_graph(
    source: str,
    inputs: InputOptions,
    search: Search,
    place: Place,
    timeout: float | None,
    *,
    repeatable: bool = False,
    prepare: Callable[[Formula], Formula] = lambda formula: formula,
) -> tuple[Formula, Segments]:
    """The finished graph of a formula, a job or a saved file.

    `prepare` gets the formula before any search, so that no search ends in a refusal.
    """
    options = search.options()
    if stored := stored_answer(source, inputs, options.memory):
        return prepare(stored.formula), stored.segments()
    with Progress() as progress:
        if names_a_job(source):
            formula, segments = _graph_of_job(source, inputs, options.memory, place, progress)
            formula = replace(formula, weights=None) if inputs.ignore_weights else formula
            return prepare(formula), segments
        answer = Answer.of_search(prepare(inputs.load(source, timeout)), options)
        left = timeout and max(1e-3, timeout - progress.seconds)
        follow(answer, options, place, progress, left, repeatable=repeatable)
    require_complete(answer)
    return answer.formula, answer.segments()


def formula_of(
    source: str, inputs: InputOptions, redis: str | None, timeout: float | None
) -> Formula:
    """For a command that needs no graph, so that a job need not be finished."""
    if stored := stored_answer(source, InputOptions(), None):
        return inputs.load(stored.formula)
    if names_a_job(source):
        answer = fetch(source, redis, Progress(), wait=False, count_only=True, memory=None)
        return inputs.load(answer.formula)
    return inputs.load(source, timeout)


def with_weights(formula: Formula, table: Path | None, *, odds: bool = False) -> Formula:
    """With the table's weights, if there is one. As `odds`, none may be negative."""
    if table:
        from cofactor.formats.input.weights.table import read_table

        formula = replace(formula, weights=read_table(table, formula, "weight").pairs())
    if odds and formula.weights is not None:
        from cofactor.common.weights.weighting import Weighting

        Weighting(formula).as_odds()
    return formula


def names_a_job(source: str) -> bool:
    if source == "-" or Path(source).exists():
        return False
    from cofactor.common.store.jobs import is_job_id

    return is_job_id(source)


def _graph_of_job(
    id: str, inputs: InputOptions, memory: int | None, place: Place, progress: Progress
) -> tuple[Formula, Segments]:
    from cofactor.answers.questions import given

    if inputs.projects:
        raise InputError("a job's projection is fixed: give the file, or submit it again")
    answer = fetch(id, place.redis, progress, wait=False, count_only=False, memory=memory)
    segments = answer.segments()
    if not answer.complete:
        raise IncompleteError(
            f"job {id} is not finished: `cofactor status {id}` shows how far it is"
        )
    if inputs.assume:
        return given(answer.formula, segments, ",".join(inputs.assume))
    return answer.formula, segments
