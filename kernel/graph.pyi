"""Links fragments into a graph, and answers from it. Damaged records raise ValueError."""

from collections.abc import Callable, Mapping, Sequence
from typing import final

@final
class Columns:
    """The shown variables: those of the projection, or else all."""

    def __init__(self, variables: int, projection: Sequence[int] | None) -> None: ...

@final
class Tally:
    """Counts a job from its fragments' tallies. For one thread at a time."""

    def __init__(self, root_task: str) -> None: ...
    def add(self, task: str, tally: bytes, children: Sequence[str]) -> None: ...
    def complete(self) -> bool: ...
    def count(self) -> int: ...

@final
class Linker:
    """Joins a job's fragments. While it is called, no other thread may use it or its `Dag`s."""

    def __init__(self, root_task: str, columns: Columns) -> None: ...
    def add(
        self,
        task: str,
        session: str,
        first: int,
        end: int,
        root: int,
        nodes: bytes,
        leaves: bytes,
        children: Sequence[str],
    ) -> None: ...
    def complete(self) -> bool: ...
    def all(self) -> Dag:
        """The solutions so far."""

    def news(self) -> Dag:
        """Those of them that no earlier call of `news` gave."""

@final
class Dag:
    """A fixed set of solutions, in a fixed order."""

    def count(self) -> int: ...
    def rows(self, offset: int = 0) -> Rows: ...
    def samples(self, seed: Sequence[int]) -> Rows:
        """Independent uniform solutions without end. The seed is in words of 32 bits."""

    def given(self, literals: Sequence[int]) -> Dag: ...
    def cubes(self) -> Dag:
        """Disjoint cubes that cover the solutions. They have only `count` and `rows`."""

    def marginals(self) -> list[int]:
        """For each shown variable, how many solutions set it."""

    def export(self, write: Callable[[bytes], object]) -> None:
        """Write the graph in d4's format."""

@final
class Rows:
    """A run of solutions or cubes, for a `Patcher` or for Python."""

    def lists(self, most: int) -> list[list[int]]:
        """Some of the next rows, and none only at the end."""

@final
class Style:
    """How a row is spelt.

    `cells` has the text of a false, a true and an open variable, with {} for its label or else its
    number. None leaves the variable out.
    """

    def __init__(
        self,
        begin: str,
        separator: str,
        end: str,
        cells: tuple[str, str, str | None],
        labels: Mapping[int, str],
    ) -> None: ...

@final
class Patcher:
    """Turns rows into bytes, in a block that it reuses."""

    @staticmethod
    def lines(style: Style, columns: Columns, vector: bool = True) -> Patcher:
        """The false and the true cell must be of one length."""

    @staticmethod
    def cubes(style: Style, columns: Columns) -> Patcher: ...
    @staticmethod
    def packed(columns: Columns) -> Patcher: ...
    @property
    def longest_line(self) -> int: ...
    def fill(self, rows: Rows, most: int) -> tuple[memoryview, int]:
        """A block and its number of rows, 0 only at the end.

        The view is of the patcher's own memory: use it before the next call, and do not keep it.
        """
