"""Links fragments into a graph, and answers from it. Damaged records raise ValueError."""

from collections.abc import Callable, Mapping, Sequence
from typing import final

@final
class Columns:
    """The shown variables: those of the projection, or else all."""

    def __init__(self, variables: int, projection: Sequence[int] | None) -> None: ...

@final
class Arena:
    """The memory of a graph and all that is worked out from it. The rest goes to `folder`."""

    def __init__(self, size: int, folder: str) -> None: ...
    @property
    def spilled(self) -> int:
        """The bytes that have ever gone there."""

Bounds = tuple[int, int, int]
"""Middle, radius and exponent: a value is within radius * 2**exponent of middle * 2**exponent."""
Weights = tuple[Sequence[tuple[int, int, int]], int]
"""Shown variables with their weights if true and if false, and the precision to work in."""

@final
class Tally:
    """Counts a job from its fragments' tallies. For one thread at a time."""

    def __init__(self, root_task: str) -> None: ...
    def add(self, task: str, tally: bytes, children: Sequence[str]) -> None: ...
    def complete(self) -> bool: ...
    def count(self) -> int: ...
    def weight(self) -> Bounds | None:
        """Of a weighted count-only job. A hole weighs 0."""

    def size(self) -> int:
        """Its number of nodes."""

    def drop_seeds(self) -> None:
        """From now on a hole reads as false."""

    def is_held_back(self, task: str) -> bool:
        """Whether the task's solutions will still be multiplied by another's new ones."""

    def summary(self) -> tuple[bytes, list[str]]:
        """A tally of the root task, and its children, that stands for all that was added."""

@final
class Linker:
    """Joins a job's fragments. While it is called, no other thread may use it or its `Dag`s."""

    def __init__(self, root_task: str, columns: Columns, arena: Arena) -> None: ...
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
        alone: bool,
    ) -> None: ...
    def complete(self) -> bool: ...
    def all(self) -> Dag:
        """The solutions so far."""

    def news(self) -> Dag:
        """Those of them that no earlier call of `news` gave."""

    def drop_seeds(self) -> None:
        """As for a tally, and before any `news`."""

    def is_held_back(self, task: str) -> bool: ...
    def rest(self) -> Linker:
        """One for the fragments to come, which must stand alone. It has only what they need."""

    def size_in_bytes(self) -> int: ...

def outline(nodes: bytes, leaves: bytes, root: int) -> tuple[bytes, bytes, int] | None:
    """The nodes, leaves and end of a fragment that stands alone, without its own solutions.

    The last node is the root, if there is any. None if a reader needs all of the fragment.
    """

@final
class Dag:
    """A fixed set of solutions, in a fixed order.

    No literal or weight may be of a dropped variable, and such a variable's marginal is None.
    """

    def dropped(self) -> list[int]:
        """The shown variables that only a row's completion has."""

    def parities(self) -> list[list[int]]:
        """The XORs that define dropped variables, each with that variable's literal first."""

    @property
    def is_explicit(self) -> bool:
        """Whether it has no completion and no recipe, as `cubes` and `export` need."""

    def count(self) -> int: ...
    def rows(self, offset: int = 0, vectors: bool = True) -> Rows: ...
    def samples(self, seed: Sequence[int]) -> Rows:
        """Independent uniform solutions without end. The seed is in words of 32 bits."""

    def given(self, literals: Sequence[int]) -> Dag: ...
    def satisfying(self, clause: Sequence[int]) -> Dag: ...
    def cubes(self) -> Dag:
        """Disjoint cubes that cover the solutions. They have only `count` and `rows`."""

    def marginals(self) -> list[int]:
        """For each shown variable, how many solutions set it."""

    def weight(self, weights: Weights) -> Bounds: ...
    def literal_weights(self, weights: Weights) -> list[tuple[Bounds, Bounds]]:
        """For each shown variable, the weight of the solutions that set it, and of the others."""

    def weighted_samples(self, seed: Sequence[int], weights: Weights, margin: float = ...) -> Rows:
        """As `samples`, in proportion. A `margin` of 1 draws with integers alone, for tests."""

    def best(self, weights: Weights, adds: bool) -> Rows:
        """From the highest product of weights down, or the highest sum. None may be negative."""

    def export(self, write: Callable[[bytes], object], declared: int = 0) -> int:
        """Write the graph in d4's format, after so many nodes. Returns how many there are then."""

    def encode(self, write: Callable[[bytes, bytes, int], object], size: int) -> int:
        """Write the nodes, leaves and end of fragments of about that size. Returns the root."""

@final
class Rows:
    """A run of solutions or cubes, for a `Patcher` or for Python."""

    def lists(self, most: int) -> list[list[int]]:
        """Some of the next rows, and none only at the end."""

    def count_ones(self, most: int) -> tuple[int, list[int]]:
        """Of the next `most` rows at most: how many there are, and how many set each variable."""

    @property
    def solved(self) -> int:
        """The rows so far whose completion took a SAT call."""

    @staticmethod
    def of(columns: Columns, lists: Sequence[Sequence[int]]) -> Rows:
        """Each list has a literal for each column, in order."""

    @staticmethod
    def picked(columns: Columns, size: int) -> Rows:
        """So many rows, for `put` to fill in."""

    def put(self, rows: Rows, places: Sequence[int]) -> None: ...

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

def pour(lanes: list[tuple[Patcher, Rows, int]], descriptor: int, seconds: float) -> list[int]:
    """Each patcher writes up to so many of its rows, on a thread of its own, in whole blocks.

    It returns how many each wrote, once one is done or the time is up. It cannot be interrupted.
    """
