"""Runs the routines of decompose.py on a stack of its own, under the engines' contract."""

from __future__ import annotations

from collections.abc import Callable
from math import inf
from time import monotonic

from cofactor.common.algebra.cnf import varlist
from cofactor.common.graph import budget
from cofactor.common.tasks import ROOT, Fragment, Options, Task
from cofactor.kernel.search import Value
from cofactor.worker.engines.contract import new_session, unpack

from .decompose import Decomposition, Routine
from .records import read_plan, read_task

BYTES_PER_ENTRY = 250
"""An estimate for one solved sub-formula: its key, its value and its place in the dict."""


class ReferenceEngine:
    """Keeps the contract of `contract.Engine`. It shares no counts with other workers."""

    def __init__(
        self, plan: bytes, options: Options, search: Callable[..., Decomposition] = Decomposition
    ) -> None:
        self._plan = read_plan(plan)
        variables, projection, _, weights = self._plan
        self._shown = range(1, variables + 1) if projection is None else frozenset(projection)
        self.cache_capacity = budget.cache_bytes(options)
        self._session = new_session()
        self.search = search(self._shown.__contains__, options, weights)
        self._task, self._alone = ROOT, False
        self._stack: list[Routine] = []
        self._result: Value | None = None
        """What the routine that has just ended gives to the one below it."""

    def start(self, task: Task, alone: bool = False) -> None:
        self._alone = alone
        if alone:
            self.search.forget()
        if task.id == ROOT.id:
            C, X = self._plan.clauses, sorted(self._shown)
        else:
            C = read_task(task, self._plan)
            X = [x for x in varlist(C) if x in self._shown]
        self._task, self._stack, self._result = task, [self.search.begin(C, X)], None

    def run(self, seconds: float) -> bool:
        deadline = monotonic() + seconds
        while self._stack:
            self._step()
            if monotonic() >= deadline:
                break
        return not self._stack

    def hand_back(self, grain: float = 0.0) -> tuple[Fragment, list[Task]]:
        self.search.is_ending = True
        self.run(inf)
        assert self._result is not None, "no task was started"
        root, self._result = self._result, None
        return unpack(self.search.graph.finish(root), self._task, self._session, self._alone)

    def export_counts(self) -> bytes:
        return b""

    def import_counts(self, counts: bytes) -> None:
        pass

    gains_from_counts = False
    repetitions = 0
    share_done = 0.0

    @property
    def statistics(self) -> dict[str, int]:
        return {"cache_bytes": self.cache_bytes}

    @property
    def cache_bytes(self) -> int:
        return BYTES_PER_ENTRY * len(self.search.solved)

    def _step(self) -> None:
        result, self._result = self._result, None
        try:
            if (called := self._stack[-1].send(result)) is not None:
                self._stack.append(called)
        except StopIteration as end:
            self._stack.pop()
            self._result = end.value
            if self.cache_bytes > self.cache_capacity:
                self.search.solved.clear()
