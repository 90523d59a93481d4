from array import array
from collections.abc import Callable, Sequence
from enum import Enum
from typing import final

from .graph import Weights

@final
class Value:
    """A sub-graph that a `Builder` made."""

    @property
    def is_false(self) -> bool: ...
    @property
    def is_open(self) -> bool:
        """Whether it has a hole."""

@final
class Piece:
    """A finished fragment. `cofactor.common.tasks.Fragment` explains the fields."""

    first: int
    end: int
    root: int
    nodes: bytes
    leaves: bytes
    tally: bytes
    holes: list[tuple[bytes, bytes, float]]
    """Each child's key, payload and share."""

@final
class Builder:
    """Writes fragments in the one graph format. All variables given to it are shown ones.

    A value without holes stays valid after `finish`, for the builder's later fragments.
    """

    def __init__(self, keeps_trace: bool, weights: Weights | None = None) -> None: ...
    def conjunction(
        self, literals: Sequence[int], free: Sequence[int], parts: Sequence[Value]
    ) -> Value:
        """No two of these share a variable. With nothing at all it is true."""

    def disjunction(self, branches: Sequence[Value]) -> Value:
        """The branches cover the same variables and share no solution. With none it is false."""

    def any_of(self, branches: Sequence[Value]) -> Value:
        """True if any branch is. The branches cover no variable, and may overlap."""

    def leaf(self, variables: Sequence[int], rows: Sequence[int]) -> Value:
        """Bit i of a row is the value of `variables[i]`."""

    def hole(self, key: bytes, payload: bytes) -> Value:
        """A child task. Its key has 16 bytes; equal keys are one child."""

    def finish(self, root: Value) -> Piece: ...

class Strategy(Enum):
    AUTOMATIC = ...
    CHECKED = ...
    UNCHECKED = ...
    SWEEP = ...
    FAIL_FIRST = ...
    LOOKAHEAD = ...

class Detail(Enum):
    SUPPORT = ...
    SHOWN = ...
    EXPLICIT = ...

@final
class Settings:
    """src/search/settings/settings.hpp explains them."""

    count_only: bool
    detail: Detail
    first_rows: int | None
    n0: int
    task_budget: int
    memory: int
    cache_file: int | None
    strategy: Strategy

    def tune(self, **values: float) -> None:
        """Set constants of `tuning_table`. Raises ValueError for a name or a value outside it."""

def tuning_table() -> dict[str, tuple[float, float, float, str]]:
    """Each tuning constant's default, least and greatest value, and meaning. It is not public."""

def make_plan(
    variables: int,
    literals: array[int],
    projection: Sequence[int] | None,
    settings: Settings,
    seconds: float,
    log: Callable[[str], object] | None = None,
    weights: Weights | None = None,
    check: Callable[[], object] | None = None,
    last_undefined: int | None = None,
    parities: Sequence[Sequence[int]] = (),
    names: Sequence[int] = (),
    statistics: dict[str, int] | None = None,
) -> bytes:
    """Simplify the formula, order its variables and choose a strategy.

    `seconds` cuts the work short. `log` gets a line after each step. `check` is called about 20
    times a second, and may raise. `cofactor.common.formula.Encoding` explains the next three.
    `statistics` gets counters of what was done, by names that may change.
    """

def cache_size(workers: int, memory: int | None) -> int:
    """The bytes of a `cache_file` that so many workers share, each with that `memory`."""

@final
class Search:
    """The kernel's side of `worker.engines.contract.Engine`. Damaged bytes raise ValueError."""

    def __init__(self, plan: bytes, settings: Settings) -> None: ...
    def start(self, payload: bytes) -> None: ...
    def run(self, seconds: float) -> bool: ...
    def run_ticks(self, ticks: int) -> bool: ...
    def hand_back(self, grain: float = 0.0) -> Piece: ...
    def forget(self) -> None:
        """Between tasks: the next fragment will refer to no earlier one."""

    def export_counts(self) -> bytes: ...
    def import_counts(self, counts: bytes) -> None: ...
    @property
    def gains_from_counts(self) -> bool: ...
    @property
    def repetitions(self) -> int: ...
    @property
    def share_done(self) -> float: ...
    @property
    def cache_bytes(self) -> int: ...
    @property
    def cache_capacity(self) -> int:
        """Less than the settings' memory where addresses are short."""

    @property
    def statistics(self) -> dict[str, int]: ...
