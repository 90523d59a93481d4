"""Makes the plan and the engine that a job's options name. Each engine is loaded on demand."""

from cofactor.common.formula import Formula
from cofactor.common.tasks import Options

from .contract import Engine
from .shared_caches import SharedCache


def make_plan(formula: Formula, options: Options, seconds: float | None = None) -> bytes:
    """Do what is done once a job. `seconds` cuts it short, which costs only speed."""
    sweep = False
    if not formula.is_plain:
        from cofactor.common.constraints import encode, suits_sweep

        sweep = suits_sweep(formula)
        formula = encode(formula, count_only=options.count_only)
    if options.engine == "reference":
        from . import reference

        return reference.make_plan(formula)
    from . import native

    return native.make_plan(formula, options, seconds, sweep=sweep)


def open_engine(plan: bytes, options: Options, cache: SharedCache | None = None) -> Engine:
    """A fresh engine for the job with this plan. Raises JobError if the plan is damaged."""
    if options.engine == "reference":
        from .reference import ReferenceEngine

        return ReferenceEngine(plan, options)
    from .native import NativeEngine

    return NativeEngine(plan, options, cache)
