"""Makes the plan and the engine that a job's options name."""

from dataclasses import replace
from functools import partial
from types import ModuleType
from typing import TYPE_CHECKING, cast

from cofactor.common.deadline import NEVER, Deadline
from cofactor.common.formula import Encoding, Formula
from cofactor.common.tasks import Options

from . import native
from .contract import MINIMAL_MARK, Engine, Log
from .shared_caches import SharedCache

if TYPE_CHECKING:
    from cofactor.common.constraints.encoding import Keeps
    from cofactor.kernel.graph import Weights


def make_plan(
    formula: Formula,
    options: Options,
    seconds: float | None = None,
    log: Log | None = None,
    deadline: Deadline = NEVER,
) -> bytes:
    """Do what is done once a job. `seconds` cuts it short, which costs only speed.

    Constraints cannot be encoded in part, so that goes on until the `deadline` raises.
    """
    hurry = Deadline(seconds)
    weights = _weights(formula, options, deadline)

    def plan(formula: Formula, options: Options, weights: "Weights | None") -> bytes:
        return _usual_plan(formula, options, weights, seconds and hurry.seconds_left, log, deadline)

    if not formula.extremal:
        return plan(formula, options, weights)
    return bytes(_minimal().make_plan(formula, options, weights, plan, log, deadline))


def _usual_plan(
    formula: Formula,
    options: Options,
    weights: "Weights | None",
    seconds: float | None,
    log: Log | None,
    deadline: Deadline,
) -> bytes:
    hurry = Deadline(seconds)
    if options.engine == "reference":
        from . import reference

        return reference.make_plan(formula, weights, deadline)
    encoding = Encoding(formula)
    if not formula.is_plain:
        from cofactor.common.constraints import encoding_to_plan

        keeps: Keeps = "count" if options.count_only else "support"
        if weights is not None or (keeps == "support" and options.detail != "support"):
            keeps = "rows"
        encoding = encoding_to_plan(formula, keeps, deadline.check)
    return native.make_plan(encoding, options, seconds and hurry.seconds_left, weights, log)


def _weights(formula: Formula, options: Options, deadline: Deadline) -> "Weights | None":
    """A graph is not weighed, but it must hold the variables that a reader will weigh."""
    if formula.weights is None:
        return None
    from cofactor.common.weights.weighting import Weighting

    if not options.count_only:
        if options.engine != "native":
            return None
        shown = sorted(formula.weights.keys() & set(formula.shown))
        formula = replace(formula, weights={v: formula.weights[v] for v in shown})
    return Weighting(formula).at(options.precision, deadline)


def open_engine(plan: bytes, options: Options, cache: SharedCache | None = None) -> Engine:
    """A fresh engine for the job with this plan. Raises JobError if the plan is damaged."""
    if plan.startswith(MINIMAL_MARK):
        open_rest = partial(open_engine, options=options, cache=cache)
        return cast(Engine, _minimal().MinimalEngine(plan, options, open_rest))
    if options.engine == "reference":
        from .reference import ReferenceEngine

        return ReferenceEngine(plan, options)
    return native.NativeEngine(plan, options, cache)


def _minimal() -> ModuleType:
    from . import minimal  # Few jobs need it, and every job would wait for its imports.

    return minimal
