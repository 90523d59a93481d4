"""While a count is being planned, idle workers race it with other plans.

A rival is heard only if it finishes the count. Its plan then holds nothing else, and is taken
before any task is made, so a rival that is lost or late costs nothing.
"""

import math
import time
from collections.abc import Callable
from contextlib import suppress

from cofactor.common import defaults
from cofactor.common.errors import ServerError
from cofactor.common.formula import Formula
from cofactor.common.tasks import Options
from cofactor.kernel.search import RIVALS

from .engines.factory import make_plan


class _OvertakenError(Exception):
    """It carries the rival's plan."""


class _CalledOffError(Exception):
    pass


def plan_among_rivals(
    make: Callable[..., bytes], options: Options, invite: Callable[[int], bytes | None]
) -> bytes:
    """What `make(check=...)` gives, unless a rival is sooner.

    `invite(n)` starts up to n rivals in all, and gives the plan of one that has finished.
    """
    if not options.count_only or options.task_budget:
        return make()
    due = time.monotonic() + defaults.RIVALS_AFTER

    def check() -> None:
        nonlocal due
        if time.monotonic() < due:
            return
        due = math.inf  # A server that fails is not asked again: planning goes on without it.
        with suppress(ServerError):
            if plan := invite(RIVALS):
                raise _OvertakenError(plan)
            due = time.monotonic() + defaults.RIVALS_PERIOD

    try:
        return make(check=check)
    except _OvertakenError as overtaken:
        return bytes(overtaken.args[0])


def count_as_rival(
    formula: Formula, options: Options, number: int, is_wanted: Callable[[], bool]
) -> bytes | None:
    """A plan that holds only the count, or None once that is not wanted."""

    def check() -> None:
        if not is_wanted():
            raise _CalledOffError

    with suppress(_CalledOffError, MemoryError):
        return make_plan(formula, options, check=check, rival=number)
    return None
