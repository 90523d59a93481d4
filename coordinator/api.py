"""The blocking calls of the Python API."""

import os
from typing import Literal

from cofactor.common.errors import InputError
from cofactor.common.formula import Formula
from cofactor.common.input.literals import whole_number
from cofactor.common.input.load import Source, Spec, load
from cofactor.common.tasks import Options, check_timeout

from .answer.answer import Answer
from .answer.solutions import Solutions
from .run.launch import run_job
from .run.update import gather


def solve(
    source: Source,
    *,
    variables: int | None = None,
    project: Spec | None = None,
    no_project: bool = False,
    assume: Spec | None = None,
    lenient: bool = False,
    ignore_weights: bool = False,
    engine: Literal["native", "reference"] = "native",
    split: Literal["block", "clause"] = "block",
    n0: int | None = None,
    task_budget: int | None = None,
    memory: int | None = None,
    timeout: float | None = None,
    workers: int | None = None,
    redis: str | None = None,
) -> Solutions:
    """Find all solutions of `source`: a list of clauses, a DIMACS file's path, or a pysat CNF.

    `variables` adds free variables up to that number. `project` and `assume` take numbers or
    names. The work is done by `workers` local processes, which are gone when this returns, or by
    the workers of the server `redis`. The other arguments are the command's options of the same
    names, with `memory` in bytes. Raises IncompleteError after `timeout` seconds.
    """
    options = Options(engine, split, n0, task_budget, memory)
    formula = load(
        source,
        variables=variables,
        project=project,
        no_project=no_project,
        assume=assume,
        lenient=lenient,
        ignore_weights=ignore_weights,
    )
    return _search(formula, options, timeout, workers, redis).solutions()


def count(
    source: Source,
    *,
    variables: int | None = None,
    project: Spec | None = None,
    no_project: bool = False,
    assume: Spec | None = None,
    lenient: bool = False,
    ignore_weights: bool = False,
    engine: Literal["native", "reference"] = "native",
    split: Literal["block", "clause"] = "block",
    n0: int | None = None,
    task_budget: int | None = None,
    memory: int | None = None,
    timeout: float | None = None,
    workers: int | None = None,
    redis: str | None = None,
) -> int:
    """The exact number of solutions. It takes what `solve` does, and keeps no graph."""
    options = Options(engine, split, n0, task_budget, memory, count_only=True)
    formula = load(
        source,
        variables=variables,
        project=project,
        no_project=no_project,
        assume=assume,
        lenient=lenient,
        ignore_weights=ignore_weights,
    )
    return _search(formula, options, timeout, workers, redis).count


def _search(
    formula: Formula,
    options: Options,
    timeout: float | None,
    workers: int | None,
    redis: str | None,
) -> Answer:
    check_timeout(timeout)
    if workers is not None and (whole_number(workers) or 0) < 1:
        raise InputError(f"workers must be a whole number from 1 up, not {workers!r}")
    redis = redis or os.environ.get("COFACTOR_REDIS_URL")
    answer = Answer(formula, options.count_only)
    with run_job(formula, options, redis=redis, workers=workers, timeout=timeout) as updates:
        for _ in gather(updates, answer):
            pass
    answer.require_complete()
    return answer
