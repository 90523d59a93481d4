"""The paper's estimate T = T0^d + d*S0 (section 4.6), beside the reference engine's time."""

from __future__ import annotations

from collections.abc import Callable, Generator, Sequence
from dataclasses import replace
from statistics import fmean
from time import perf_counter

from cofactor.common.algebra.cnf import Assignment, Clauses
from cofactor.common.formula import Formula
from cofactor.common.tasks import ROOT, Options
from cofactor.kernel.search import Value
from cofactor.worker.engines.reference import ReferenceEngine, make_plan
from cofactor.worker.engines.reference.decompose import Child, Decomposition
from cofactor.worker.engines.reference.splits import Split

SECONDS = 1.0


class _Timed(Decomposition):
    def __init__(self, is_shown: Callable[[int], bool], options: Options, weights: None) -> None:
        super().__init__(is_shown, options, weights)
        self.leaves: list[float] = []
        self.substitutions: list[float] = []

    def solve_leaf(self, C: Clauses, shown: Sequence[int]) -> Generator[None, None, Value | None]:
        start = perf_counter()
        value = yield from super().solve_leaf(C, shown)
        if value is not None and () not in C:
            self.leaves.append(perf_counter() - start)
        return value

    def substitute(self, split: Split, shown: Sequence[int], q: Assignment) -> Child:
        start = perf_counter()
        child = super().substitute(split, shown, q)
        self.substitutions.append(perf_counter() - start)
        return child


def estimate(formula: Formula, options: Options) -> list[str]:
    engine = ReferenceEngine(make_plan(formula), replace(options, count_only=True), _Timed)
    search = engine.search
    assert isinstance(search, _Timed)
    start = perf_counter()
    engine.start(ROOT)
    is_finished = engine.run(SECONDS) and not search.is_ending
    seconds = perf_counter() - start

    measured = f"Measured: {seconds:.2g} s on the reference engine"
    measured += "." if is_finished else ", which was stopped before the end."
    if not search.n0:
        return ["The paper's estimate has no d, as n0 is 0.", measured]
    if not search.leaves:
        return ["The paper's estimate has no T0, as the run solved no leaf.", measured]
    T0, S0 = fmean(search.leaves), fmean(search.substitutions or [0])
    d = formula.variables // search.n0
    try:
        T = T0**d + d * S0
    except OverflowError:
        T = float("inf")
    return [
        f"The paper's estimate: T = T0^d + d*S0 = {T:.2g} s, "
        f"with T0 = {T0:.2g} s, S0 = {S0:.2g} s and d = {d}.",
        measured,
    ]
