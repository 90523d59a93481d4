"""The native engine: the kernel's search behind the engines' contract."""

import math
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING

from cofactor.common.errors import JobError
from cofactor.common.formula import Encoding
from cofactor.common.graph import budget
from cofactor.common.tasks import ROOT, Fragment, Options, Task
from cofactor.kernel import search

from .contract import Log, new_session, unpack
from .shared_caches import SharedCache

if TYPE_CHECKING:
    from cofactor.kernel.graph import Weights


def make_plan(
    encoding: Encoding,
    options: Options,
    seconds: float | None,
    weights: "Weights | None" = None,
    log: Log | None = None,
) -> bytes:
    formula, last_undefined, parities, names, suits_sweep = encoding
    settings = settings_for(options)
    if suits_sweep:  # It needs no order, and simplifying would merge the steps of the counters.
        settings.strategy, seconds = search.Strategy.SWEEP, 0
    return search.make_plan(
        formula.variables,
        formula.literals,
        formula.projection,
        settings,
        math.inf if seconds is None else seconds,
        log,
        weights,
        last_undefined=last_undefined,
        parities=parities,
        names=names,
    )


def settings_for(options: Options) -> search.Settings:
    settings = search.Settings()
    settings.count_only = options.count_only
    settings.detail = search.Detail.__members__[options.detail.upper()]
    if options.streamed:
        settings.first_rows = min(options.first_rows or sys.maxsize, sys.maxsize)
    if options.n0 is not None:
        settings.n0 = options.n0
    if options.task_budget is not None:
        settings.task_budget = options.task_budget
    settings.memory = budget.cache_bytes(options)
    settings.tune(fragment_bytes=budget.fragment_bytes(options))
    return settings


def _open(plan: bytes, options: Options, cache: SharedCache | None) -> search.Search:
    if cache:
        settings = settings_for(options)
        settings.cache_file, settings.memory = cache
        with suppress(MemoryError):  # Where addresses are short, a cache of its own can be smaller.
            return search.Search(plan, settings)
    return search.Search(plan, settings_for(options))


class NativeEngine:
    """Keeps its learned clauses and its cache from one task to the next."""

    def __init__(self, plan: bytes, options: Options, cache: SharedCache | None) -> None:
        with _reading("the job's plan"):
            self._search = _open(plan, options, cache)
        self._session = new_session()
        self._task, self._alone = ROOT, False

    def start(self, task: Task, alone: bool = False) -> None:
        if not task.payload and task.id != ROOT.id:
            raise JobError(f"task {task.id} is damaged: it is empty")
        if alone:
            self._search.forget()
        with _reading(f"task {task.id}"):
            self._search.start(task.payload)
        self._task, self._alone = task, alone

    def run(self, seconds: float) -> bool:
        return self._search.run(seconds)

    def hand_back(self, grain: float = 0.0) -> tuple[Fragment, list[Task]]:
        return unpack(self._search.hand_back(grain), self._task, self._session, self._alone)

    def export_counts(self) -> bytes:
        return self._search.export_counts()

    def import_counts(self, counts: bytes) -> None:
        with _reading("a message from another worker"):
            self._search.import_counts(counts)

    @property
    def gains_from_counts(self) -> bool:
        return self._search.gains_from_counts

    @property
    def repetitions(self) -> int:
        return self._search.repetitions

    @property
    def share_done(self) -> float:
        return self._search.share_done

    @property
    def statistics(self) -> dict[str, int]:
        return self._search.statistics

    @property
    def cache_bytes(self) -> int:
        return self._search.cache_bytes

    @property
    def cache_capacity(self) -> int:
        return self._search.cache_capacity


@contextmanager
def _reading(what: str) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise JobError(f"{what} is damaged: {error}") from None
