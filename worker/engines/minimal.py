"""The engine for minimal solutions of which some components could not be written as clauses.

The root task multiplies those components, whose solutions a SAT solver lists, with one child for
all the rest. That child and its descendants go to the job's usual engine.

plan     MARK, and a record of the usual engine's plan, the components and the weights.
payload  MARK, and a record of the parent's id and a branch: see kernel/src/cover/minimizer.hpp.
"""

from __future__ import annotations

from array import array
from collections.abc import Callable, Sequence
from dataclasses import replace
from hashlib import blake2b
from time import monotonic
from typing import TYPE_CHECKING

from cofactor.common.constraints.minimality import Component, write_minimality
from cofactor.common.deadline import Deadline
from cofactor.common.formula import Formula
from cofactor.common.graph import budget
from cofactor.common.numbers import plural
from cofactor.common.store import records
from cofactor.common.tasks import ROOT, Fragment, Options, Task
from cofactor.kernel.cover import Minimizer
from cofactor.kernel.search import Builder, Value

from .contract import MINIMAL_MARK as MARK
from .contract import Engine, Log, new_session, unpack

if TYPE_CHECKING:
    from cofactor.kernel.graph import Weights

_REST = -1
"""In a payload, the number of no component: it stands for the usual engine's root."""


def make_plan(
    formula: Formula,
    options: Options,
    weights: Weights | None,
    usual_plan: Callable[[Formula, Options, Weights | None], bytes],
    log: Log | None,
    deadline: Deadline,
) -> bytes:
    """If all of minimality can be written as clauses, it is the usual engine's own plan."""
    formula, components = write_minimality(formula, deadline.check)
    if log:
        log(f"minimality: written as clauses, but for {plural(len(components), 'component')}")
    if not components:
        return usual_plan(formula, options, weights)
    taken = {abs(x) for one in components for x in one.external}
    clauses = (one for one in formula.clauses() if taken.isdisjoint(map(abs, one)))
    rest = replace(
        formula,
        literals=array("i", (x for clause in clauses for x in (*clause, 0))),
        projection=tuple(v for v in formula.shown if v not in taken),
    )
    own = weights and ([row for row in weights[0] if row[0] not in taken], weights[1])
    # Only a job's root task can bring a completion.
    plan = usual_plan(rest, replace(options, detail="explicit"), own)
    packed = None
    if weights and options.count_only:
        packed = [(v, f"{yes:x}", f"{no:x}") for v, yes, no in weights[0]], weights[1]
    return MARK + records.pack("minimal", plan=plan, components=components, weights=packed)


class MinimalEngine:
    """Keeps the contract of `contract.Engine`."""

    def __init__(self, plan: bytes, options: Options, open_rest: Callable[[bytes], Engine]) -> None:
        fields = records.unpack("minimal", plan[len(MARK) :], "plan", "components", "weights")
        self._rest, self._options = open_rest(fields[0]), options
        self._components = [Component(*one) for one in fields[1]]
        self._weights: Weights | None = None
        if fields[2]:
            rows, precision = fields[2]
            self._weights = [(v, int(yes, 16), int(no, 16)) for v, yes, no in rows], precision
        self._minimizers: dict[int, Minimizer] = {}
        self._found: dict[int, list[Value]] = {}
        """By the running task's components. It is empty while the usual engine has the task."""

    def start(self, task: Task, alone: bool = False) -> None:
        self._task, self._alone, self._found = task, alone, {}
        if task.id == ROOT.id:
            for number in range(len(self._components)):
                self._begin(number, [], [])
        elif not task.payload.startswith(MARK):
            self._rest.start(task, alone)
        else:
            number, *branch = records.unpack(
                "branch", task.payload[len(MARK) :], "component", "cube", "rest"
            )
            self._rest.start(ROOT, alone) if number == _REST else self._begin(number, *branch)
        self._builder = Builder(not self._options.count_only, self._weights)
        # A product has no solution before each factor has one, so each begins with one.
        self._without_any, self._open = [*self._found], [*self._found]
        self._rows = self._bytes = 0

    def run(self, seconds: float) -> bool:
        if not self._found:
            return self._rest.run(seconds)
        end = monotonic() + seconds
        most_rows = self._options.task_budget or 1 << 62
        most_bytes = budget.fragment_bytes(self._options)
        while self._open and self._rows < most_rows and self._bytes < most_bytes:
            self._step(most_rows - self._rows)
            if monotonic() >= end:
                return False
        return True

    def hand_back(self, grain: float = 0.0) -> tuple[Fragment, list[Task]]:
        if not self._found:
            fragment, children = self._rest.hand_back(grain)
            return replace(fragment, task=self._task.id), children
        factors = [self._hole(_REST, (), ())] if self._task.id == ROOT.id else []
        for number, found in self._found.items():
            holes = [self._hole(number, *one) for one in self._minimizers[number].hand_back()]
            factors.append(self._builder.disjunction([*found, *holes]))
        piece = self._builder.finish(self._builder.conjunction((), (), factors))
        return unpack(piece, self._task, new_session(), self._alone)

    def export_counts(self) -> bytes:
        return self._rest.export_counts()

    def import_counts(self, counts: bytes) -> None:
        self._rest.import_counts(counts)

    @property
    def gains_from_counts(self) -> bool:
        return self._rest.gains_from_counts

    @property
    def repetitions(self) -> int:
        return self._rest.repetitions

    @property
    def share_done(self) -> float:
        return 1 - len(self._open) / len(self._found) if self._found else self._rest.share_done

    @property
    def statistics(self) -> dict[str, int]:
        return self._rest.statistics | {"components_listed": len(self._components)}

    @property
    def cache_bytes(self) -> int:
        return self._rest.cache_bytes

    @property
    def cache_capacity(self) -> int:
        return self._rest.cache_capacity

    def _begin(self, number: int, cube: Sequence[int], rest: Sequence[int]) -> None:
        if number not in self._minimizers:
            external, shown, literals = self._components[number]
            self._minimizers[number] = Minimizer(external, shown, array("i", literals))
        self._minimizers[number].start(cube, rest)
        self._found[number] = []

    def _step(self, most: int) -> None:
        number = (self._without_any or self._open)[-1]
        minimizer, counts = self._minimizers[number], self._options.count_only
        rows = minimizer.run(1 if self._without_any else most, not counts or bool(self._weights))
        if rows:
            values = [self._builder.conjunction(row, (), ()) for row in rows]
            self._found[number].append(self._builder.disjunction(values))
            self._rows += len(rows)
            self._bytes += 0 if counts else 2 * len(rows) * (len(rows[0]) + 4)
        if self._without_any and (rows or minimizer.is_done):
            self._without_any.pop()
        if minimizer.is_done:
            self._open.remove(number)

    def _hole(self, number: int, cube: Sequence[int], rest: Sequence[int]) -> Value:
        """With the parent's id, so that a branch that is handed back whole is another task."""
        record = records.pack(
            "branch", parent=self._task.id, component=number, cube=cube, rest=rest
        )
        return self._builder.hole(blake2b(record, digest_size=16).digest(), MARK + record)
