"""Makes the plan and the engine that a job's options name."""

from cofactor.common.deadline import NEVER, Deadline
from cofactor.common.formula import Formula
from cofactor.common.tasks import Options

from . import native
from .contract import Engine, Log
from .shared_caches import SharedCache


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
    sweep, weights = False, None
    if options.count_only and formula.weights is not None:
        from cofactor.common.weights.weighting import Weighting

        weights = Weighting(formula).at(options.precision, deadline)
    if not formula.is_plain:
        from cofactor.common.constraints import encode, renumbered_for_sweep, suits_sweep

        count_only = options.count_only and not weights
        formula = renumbered_for_sweep(formula) if count_only else formula
        sweep = suits_sweep(formula)
        formula = encode(formula, count_only=count_only, check=deadline.check)
        seconds = seconds and hurry.seconds_left
    if options.engine == "reference":
        from . import reference

        return reference.make_plan(formula, weights)
    return native.make_plan(formula, options, seconds, weights, sweep=sweep, log=log)


def open_engine(plan: bytes, options: Options, cache: SharedCache | None = None) -> Engine:
    """A fresh engine for the job with this plan. Raises JobError if the plan is damaged."""
    if options.engine == "reference":
        from .reference import ReferenceEngine

        return ReferenceEngine(plan, options)
    return native.NativeEngine(plan, options, cache)
