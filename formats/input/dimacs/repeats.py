"""Gathers a file's clauses so that repeated ones cost no memory.

Hashing every clause would slow all reading, and dropping one can change the order of the solutions.
So the clauses stay as written until repeats are most of a large array. That is judged at fixed
sizes, so that the outcome follows from the clauses alone, however the file is packed or cut.
"""

from array import array

from cofactor.common.deadline import Deadline
from cofactor.kernel.dimacs import DistinctClauses, seems_repetitive

FIRST_LOOK = 1 << 22
"""In literals. Another look follows at each doubling."""
STEP = 1 << 18
"""Literals that are hashed between two looks at the clock."""


class Clauses:
    def __init__(self, deadline: Deadline) -> None:
        self.literals = array("i")
        self._deadline = deadline
        self._next_look = FIRST_LOOK
        self._distinct: DistinctClauses | None = None

    def add(self, literals: bytes) -> None:
        self.literals.frombytes(literals)
        while not self._distinct and len(self.literals) >= self._next_look:
            if seems_repetitive(self.literals, self._next_look):
                self._drop_if_most_repeat(self._next_look)
            self._next_look *= 2
        if self._distinct:
            del self.literals[self._distinct.compact(self.literals) :]

    def _drop_if_most_repeat(self, size: int) -> None:
        distinct, kept = DistinctClauses(), array("i")
        for start in range(0, size, STEP):
            self._deadline.check()
            kept += self.literals[start : min(size, start + STEP)]
            del kept[distinct.compact(kept) :]
            if 2 * len(kept) > size:
                return
        self.literals, self._distinct = kept + self.literals[size:], distinct
