from typing import final

class Fault(Exception):
    """The input is refused. The arguments are the kind of fault, the line and the token."""

    args: tuple[str, int, bytes]

@final
class Comments:
    """What the comments said. A line is 0 where there is no such comment."""

    highest_shown_line: int
    multiplier_line: int
    projected_type_line: int

    def projection(self) -> list[int] | None: ...
    def names(self) -> dict[int, bytes]: ...

@final
class Tokenizer:
    """Reads DIMACS from pieces of any size. kernel/src/dimacs/tokenizer.hpp explains the fields."""

    comments: Comments
    header_line: int
    declared_variables: int
    declared_clauses: int
    highest_variable: int
    clauses: int
    last_literal_line: int
    above_header_line: int
    ignored_line: int
    is_clause_open: bool

    def __init__(self, max_variables: int, lenient: bool, ignore_weights: bool) -> None: ...
    def feed(self, piece: bytes, /) -> bytes:
        """The literals that this piece completed, as C ints."""

    def finish(self) -> bytes:
        """The last of the literals."""
