"""What passes between an engine and the rest: options and a task go in, a fragment comes out."""

import math
import re
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeVar, get_args

from .errors import InputError, InputWarning

Seconds = TypeVar("Seconds", bound=float | None)

MAX_N0 = 30
"""The most variables that a leaf's truth table can have."""
MAX_NATIVE_N0 = 24
"""The native engine takes any larger n0 for this one."""

EXACT, FAST = 0, 1
"""Two precisions of a weighted count. Any other is a number of limbs: see base/weights/ball.hpp."""

Detail = Literal["support", "shown", "explicit"]
"""What a graph must hold at least: an independent support; each shown variable, or one that is
equal to it; each shown variable itself, and with no recipe."""


@dataclass(frozen=True)
class Options:
    """How a job is searched, and what it keeps of the answer."""

    engine: Literal["native", "reference"] = "native"
    split: Literal["block", "clause"] = "block"
    n0: int | None = None
    """A component of at most this many variables is a leaf. None leaves it to the engine."""
    task_budget: int | None = None
    """A task hands back its open branches after at most this many splits."""
    memory: int | None = None
    """Bytes for a worker's cache and its graph in transit. None leaves it to the machine."""
    count_only: bool = False
    streamed: bool = False
    """Whether the solutions are listed as they are found, and not kept."""
    core_bytes: int | None = None
    fragment_bytes: int | None = None
    """No user sets these two: `cofactor.common.graph.budget` explains them."""
    precision: int = FAST
    """Of a count-only job whose formula has weights."""
    detail: Detail = "support"
    first_rows: int | None = None
    """Those that a stream's reader is waiting for. A plan that soon has them is good enough."""

    def __post_init__(self) -> None:
        if self.engine not in ("native", "reference"):
            raise InputError(f"unknown engine {self.engine!r}: choose native or reference")
        if self.split not in ("block", "clause"):
            raise InputError(f"unknown split {self.split!r}: choose block or clause")
        if self.detail not in get_args(Detail):
            raise InputError(f"unknown detail {self.detail!r}: choose support, shown or explicit")
        if self.split == "clause" and self.engine != "reference":
            raise InputError("the clause split is the reference engine's: add --engine reference")
        for name, value, least, most in [
            ("n0", self.n0, 0, MAX_N0),
            ("the task budget", self.task_budget, 1, 2**63 - 1),
            ("memory, in bytes,", self.memory, 1, 2**63 - 1),
        ]:
            if value is not None and not (isinstance(value, int) and least <= value <= most):
                span = f"from {least} to {most:,}"
                raise InputError(f"{name} must be a whole number {span}, not {value!r}")

    def warn_of_changes(self) -> None:
        """For the one who chose the options: a worker that reads them back stays silent."""
        if self.engine == "native" and (self.n0 or 0) > MAX_NATIVE_N0:
            message = f"n0 is {MAX_NATIVE_N0}, the most that the native engine takes, not {self.n0}"
            warnings.warn(message, InputWarning, stacklevel=2)


def is_job_id(text: str) -> bool:
    return bool(re.fullmatch(r"[0-9a-f]{12}", text))


def check_timeout(timeout: Seconds) -> Seconds:
    if timeout is not None and not 0 < timeout < math.inf:
        raise InputError(f"the timeout must be a number of seconds above 0, not {timeout}")
    return timeout


@dataclass(frozen=True)
class Task:
    """A sub-formula that waits for an engine."""

    id: str
    """32 hex digits that follow from the sub-formula, so equal children are one task.

    The child of a fragment that stands alone has 32 more, which make it that fragment's own.
    """
    payload: bytes
    """The sub-formula, in a form that only its engine reads."""
    share: float
    """The part of its parent's work that it is estimated to hold, from 0 to 1."""

    @property
    def key(self) -> str:
        """The digits that follow from the sub-formula."""
        return self.id[:32]


ROOT = Task("0" * 32, b"", 1.0)
"""The whole formula."""


@dataclass(frozen=True)
class Fragment:
    """The part of the graph that one task made, with a hole for each child.

    kernel/src/base/node.hpp has the layout of the three byte strings.
    """

    task: str
    session: str
    """Names the engine instance. Its fragments number their nodes in one sequence, and a later
    one may refer to the nodes of an earlier one, so they are stored and linked in order."""
    first: int
    """The number of the first node in `nodes`."""
    end: int
    """The `first` of the session's next fragment."""
    root: int
    nodes: bytes
    """Empty in a count-only job, as is `leaves`."""
    leaves: bytes
    tally: bytes
    """The same fragment with a number in place of each finished sub-graph: enough to count."""
    children: tuple[str, ...]
    """The task of each hole. No id comes twice."""
    alone: bool = False
    """Whether it refers to no other fragment's nodes, and no other names its children. All that
    come after one that stands alone do so too."""

    @property
    def size(self) -> int:
        return len(self.nodes) + len(self.leaves)


class HeadStart(NamedTuple):
    """What a process that began a search by itself passes on to the workers."""

    plan: bytes
    open: Sequence[Task]
    """The next one first, each with its share of the whole job."""
    closed: Sequence[str]
    """It keeps their fragments itself. No worker may do one of them again."""
    progress: float
    tasks_done: int
    core_left: int | None
    """Bytes before fragments stand alone."""
