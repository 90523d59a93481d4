from array import array
from typing import final

_Bounded = tuple[tuple[int, ...], int]
_Sum = tuple[tuple[tuple[int, int], ...], int]

class Fault(Exception):
    """The input is refused. The arguments are the kind of fault, the line and the token."""

    args: tuple[str, int, bytes]

@final
class Comments:
    """What the comments said. A line is 0 where there is no such comment."""

    highest_shown_line: int
    projected_type_line: int
    weighted_type_line: int
    unweighted_type_line: int
    unknown_line: int
    helpers: set[int]
    has_weights: bool
    has_w_lines: bool
    optional_shown: set[int]

    def projection(self) -> list[int] | None: ...
    def names(self) -> dict[int, bytes]: ...
    def keyed_names(self) -> dict[int, bytes]: ...
    def weight_lines(self) -> dict[int, bytes]: ...
    def weight_lists(self) -> dict[int, bytes]: ...
    def w_lines(self) -> dict[int, bytes]: ...
    def multipliers(self) -> dict[int, bytes]:
        """By line."""

@final
class Tokenizer:
    """Reads DIMACS from pieces of any size. kernel/src/dimacs/tokenizer.hpp explains the fields."""

    comments: Comments
    header_line: int
    declared_variables: int
    declared_clauses: int
    declared_shown: int | None
    highest_variable: int
    clauses: int
    bounds: int
    """The constraints that are no XORs."""
    last_literal_line: int
    above_header_line: int
    ignored_line: int
    is_wcnf: bool
    is_clause_open: bool

    def __init__(
        self, max_variables: int, max_constrained: int, lenient: bool, ignore_weights: bool
    ) -> None: ...
    def feed(self, piece: bytes, /) -> bytes:
        """The literals that this piece completed, as C ints."""

    def finish(self) -> bytes:
        """The last of the literals."""

    def constraints(
        self,
    ) -> tuple[list[tuple[int, ...]], list[_Bounded], list[_Bounded], list[_Sum]]:
        """The XORs, the lower bounds, the upper bounds, and lower bounds on weighted sums."""

def seems_repetitive(literals: array[int], size: int, /) -> bool:
    """Whether a sample of the first `size` literals meets many clauses twice."""

@final
class DistinctClauses:
    """The clauses of one array, which grows between the calls."""

    def __init__(self) -> None: ...
    def compact(self, literals: array[int], /) -> int:
        """Closes it up over the repeats that were added. The caller cuts it to the result."""
