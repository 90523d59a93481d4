"""Finds single solutions with a SAT solver, and needs no graph. Each object is for one thread."""

from array import array
from collections.abc import Callable, Sequence
from typing import final

@final
class Extender:
    def __init__(self, variables: int, literals: array[int]) -> None: ...
    def extend(self, literals: Sequence[int], variables: int) -> list[int] | None:
        """A solution with these literals, over the variables 1 to `variables`, if there is one."""

@final
class Cover:
    """Few solutions that hold each possible combination of `strength` shown literals."""

    def __init__(
        self, variables: int, literals: array[int], shown: Sequence[int], strength: int, seed: int
    ) -> None: ...
    def run(self, pulse: Callable[[], object]) -> None:
        """Call it once. `pulse` is called often, and may raise to stop it; the rows stay."""

    def row(self, index: int, variables: int, /) -> list[int]:
        """Over the variables 1 to `variables`."""

    def share_held(self) -> float:
        """Of the combinations not yet ruled out, by a sample. Not for use during `run`."""

    @property
    def size(self) -> int: ...
    @property
    def is_complete(self) -> bool:
        """From then on, `run` only looks for fewer rows."""

    @property
    def combinations(self) -> int:
        """How many are possible, once it is complete."""

    @property
    def share_done(self) -> float:
        """Of the way to a complete cover."""
