"""The blocking calls of the Python API."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Literal, cast

from cofactor.answers.sources import is_stored
from cofactor.api.solutions import Solutions
from cofactor.common.deadline import Deadline
from cofactor.common.tasks import Options, check_timeout
from cofactor.formats.input.literals import Spec
from cofactor.formats.input.load import Source
from cofactor.formats.input.problem import Bounds, Xors
from cofactor.formats.input.seeds import Seed

from .request import Inputs, Request
from .stream import Stream

if TYPE_CHECKING:
    from fractions import Fraction

    from cofactor.formats.input.weights.listed import Values


def solve(
    source: Source,
    *,
    extend: bool = False,
    variables: int | None = None,
    xors: Xors | None = None,
    at_least: Bounds | None = None,
    at_most: Bounds | None = None,
    project: Spec | None = None,
    no_project: bool = False,
    no_helpers: bool = False,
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
    """Find all solutions of `source`: clauses, DIMACS as a path, file or text, or a pysat formula.

    `xors`, `at_least` and `at_most` add constraints, as `[[1, -2]]` and `[([1, 2, 3], 1)]`.
    `variables` adds free variables up to that number. `project` and `assume` take numbers or
    names. The work is done by `workers` local processes, which are gone when this returns, or by
    the workers of the server `redis`. The other arguments are the command's options of the same
    names, with `memory` in bytes. Raises IncompleteError after `timeout` seconds.
    """
    options = Options(engine, split, n0, task_budget, memory)
    inputs = Inputs(
        variables,
        xors,
        at_least,
        at_most,
        project,
        no_project,
        no_helpers,
        assume,
        lenient,
        ignore_weights,
    )
    answer = Request(source, inputs, options, timeout, workers, redis).answer()
    return Solutions(answer.formula, answer.segments(), extend)


def count(
    source: Source,
    *,
    variables: int | None = None,
    xors: Xors | None = None,
    at_least: Bounds | None = None,
    at_most: Bounds | None = None,
    project: Spec | None = None,
    no_project: bool = False,
    no_helpers: bool = False,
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
    inputs = Inputs(
        variables,
        xors,
        at_least,
        at_most,
        project,
        no_project,
        no_helpers,
        assume,
        lenient,
        ignore_weights,
    )
    answer = Request(source, inputs, options, timeout, workers, redis).answer()
    return answer.count * answer.formula.multiplier


def weighted_count(
    source: Source,
    weights: Values | None = None,
    *,
    variables: int | None = None,
    xors: Xors | None = None,
    at_least: Bounds | None = None,
    at_most: Bounds | None = None,
    project: Spec | None = None,
    no_project: bool = False,
    no_helpers: bool = False,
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
) -> Fraction:
    """The exact sum of the solutions' weights, each the product of its literals' weights.

    `weights` replaces the file's own, as in `{1: "0.3", "-Motor": Fraction(1, 3)}`. A literal
    whose negation alone has a weight W weighs 1 - W. The other arguments are those of `solve`.
    """
    options = Options(engine, split, n0, task_budget, memory, count_only=True)
    inputs = Inputs(
        variables,
        xors,
        at_least,
        at_most,
        project,
        no_project,
        no_helpers,
        assume,
        lenient,
        ignore_weights,
    )
    return Request(source, inputs, options, timeout, workers, redis).weighted_count(weights)


def stream(
    source: Source,
    *,
    cubes: bool = False,
    extend: bool = False,
    variables: int | None = None,
    xors: Xors | None = None,
    at_least: Bounds | None = None,
    at_most: Bounds | None = None,
    project: Spec | None = None,
    no_project: bool = False,
    no_helpers: bool = False,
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
) -> Stream:
    """The solutions, or `cubes`, as they are found. It takes what `solve` does, and keeps none."""
    options = Options(engine, split, n0, task_budget, memory, streamed=True)
    inputs = Inputs(
        variables,
        xors,
        at_least,
        at_most,
        project,
        no_project,
        no_helpers,
        assume,
        lenient,
        ignore_weights,
    )
    return Stream(Request(source, inputs, options, timeout, workers, redis).reading(cubes, extend))


def cover(
    source: Source,
    t: int = 2,
    *,
    seed: Seed = None,
    extend: bool = False,
    variables: int | None = None,
    xors: Xors | None = None,
    at_least: Bounds | None = None,
    at_most: Bounds | None = None,
    project: Spec | None = None,
    no_project: bool = False,
    no_helpers: bool = False,
    assume: Spec | None = None,
    lenient: bool = False,
    ignore_weights: bool = False,
    timeout: float | None = None,
) -> list[list[int]]:
    """Few solutions that hold every possible combination of `t` literals of the shown variables.

    It needs no graph. Raises IncompleteError if a combination is still open after `timeout`.
    """
    from cofactor.tools.cover import cover_rows

    check_timeout(timeout)
    deadline = Deadline(timeout)
    inputs = Inputs(
        variables,
        xors,
        at_least,
        at_most,
        project,
        no_project,
        no_helpers,
        assume,
        lenient,
        ignore_weights,
    )
    if is_stored(source):
        from cofactor.answers.stored import open_stored

        source = open_stored(cast(str, source)).formula
    return cover_rows(inputs.load(source, deadline), t, seed, extend, deadline)


def load(source: str | os.PathLike[str], *, memory: int | None = None) -> Solutions:
    """The solutions in a file that `save` wrote, or of a job in an archive: URL/JOB.

    A large answer is read as it is needed, within `memory` bytes.
    """
    from cofactor.answers.stored import open_stored

    stored = open_stored(source, Options(memory=memory).memory)
    return Solutions(stored.formula, stored.segments())
