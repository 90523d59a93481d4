"""Finds single solutions with a SAT solver, and needs no graph. Each object is for one thread."""

from array import array
from collections.abc import Callable, Sequence
from typing import final

@final
class Extender:
    def __init__(self, variables: int, literals: array[int]) -> None: ...
    def extend(
        self, literals: Sequence[int], variables: int, pulse: Callable[[], object] | None = None
    ) -> list[int] | None:
        """A solution with these literals, over the variables 1 to `variables`, if there is one.

        Here and below, `pulse` is called often, and may raise to stop the work.
        """

    def classes(self, shown: Sequence[int], pulse: Callable[[], object]) -> list[list[int]]:
        """Those always true, those always false, and then each group that is always equal.

        With no solution there are none.
        """

def write_minimality(
    variables: int, literals: array[int], shown: Sequence[int], pulse: Callable[[], object]
) -> tuple[int, bytes, list[tuple[list[int], int, bytes]]]:
    """Clauses that leave only the solutions with a minimal set of the `shown` literals.

    Before them comes their last variable, and after them the components that they leave whole:
    see `cofactor.common.constraints.minimality.Component`.
    """

@final
class Minimizer:
    """Lists the minimal solutions of such a component. A branch is in the component's numbers."""

    def __init__(self, external: Sequence[int], shown: int, literals: array[int], /) -> None: ...
    def start(self, cube: Sequence[int], rest: Sequence[int]) -> None:
        """Those with all of `cube` and, unless `rest` is empty, not all of `rest`."""

    def run(self, most: int, with_literals: bool) -> list[list[int]]:
        """What a few milliseconds of work find, in the formula's numbers."""

    def hand_back(self) -> list[tuple[list[int], list[int]]]:
        """The branches that are left."""

    @property
    def is_done(self) -> bool: ...

@final
class Cover:
    """Few solutions that hold each possible combination of `strength` shown literals."""

    def __init__(
        self, variables: int, literals: array[int], shown: Sequence[int], strength: int, seed: int
    ) -> None: ...
    def keep(self, literals: Sequence[int], pulse: Callable[[], object]) -> bool:
        """Before `run`: begin with a solution that has these literals, if there is one."""

    def run(self, pulse: Callable[[], object]) -> None:
        """Call it once. If it is stopped, the rows stay."""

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
    def held_by_kept(self) -> int:
        """How many of those the rows from `keep` hold."""

    @property
    def share_done(self) -> float:
        """Of the way to a complete cover."""
