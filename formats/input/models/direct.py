"""Clauses with no helpers for a shallow expression of few variables, by way of its BDD.

The rules of real networks are often thousands of terms that a few dozen clauses can say.
"""

from collections.abc import Container, Mapping, Sequence

from cofactor.common.formula import Literals

from .model import AND, SUM, Gate

MOST_VARIABLES = 32
"""It is also the depth of the recursion."""
MOST_DEPTH = 12
"""The diagram of a deeper circuit is seldom small, and finding that out takes long."""
LITERALS_PER_INPUT = 8
STEPS_PER_INPUT = 50
"""These two are for each input of a gate. With helpers there would be about three literals."""
MOST_STEPS = 2_000_000

_ONE = 1
"""The diagram of true. That of a negation is the negative number."""


class _TooLargeError(Exception):
    pass


def direct_clauses(
    clause: Sequence[int], gates: Mapping[int, Gate], leaves: Container[int]
) -> list[Literals] | None:
    """Prime clauses that say the same, or None if they would be long. `leaves` stay as they are."""
    seen, level = set(map(abs, clause)), set(map(abs, clause))
    cone: list[int] = []
    for _ in range(MOST_DEPTH):
        inner = [node for node in level if node in gates and node not in leaves]
        cone += inner
        if len(seen) - len(cone) > MOST_VARIABLES or any(gates[g][0] == SUM for g in inner):
            return None
        if not (level := {abs(x) for gate in inner for x in gates[gate][1]} - seen):
            break
        seen |= level
    else:
        return None

    size = len(clause) + sum(len(gates[gate][1]) for gate in cone)
    diagrams = _Diagrams(min(MOST_STEPS, STEPS_PER_INPUT * size), LITERALS_PER_INPUT * size)
    roots = {v: diagrams.node(v, -_ONE, _ONE) for v in seen.difference(cone)}
    try:
        for gate in sorted(cone):
            kind, inputs, _, _ = gates[gate]
            below = [roots[x] if x > 0 else -roots[-x] for x in inputs]
            roots[gate] = diagrams.all(below) if kind == AND else diagrams.odd(below)
        false = diagrams.all([-roots[x] if x > 0 else roots[-x] for x in clause])
        return diagrams.cover(false, false)[1]
    except _TooLargeError:
        return None


class _Diagrams:
    """Reduced ordered BDDs with complement edges. The highest variable is on top."""

    def __init__(self, most_steps: int, most_literals: int) -> None:
        self._most_steps, self._most_literals = most_steps, most_literals
        self._nodes = {_ONE: (0, _ONE, _ONE), -_ONE: (0, -_ONE, -_ONE)}
        self._numbers: dict[tuple[int, int, int], int] = {}
        self._conjunctions: dict[tuple[int, int], int] = {}
        self._covers: dict[tuple[int, int], tuple[int, list[Literals]]] = {}

    def node(self, v: int, low: int, high: int) -> int:
        if low == high:
            return low
        if (number := self._numbers.get(node := (v, low, high))) is None:
            number = len(self._nodes)
            self._nodes[number], self._nodes[-number] = node, (opposite := (v, -low, -high))
            self._numbers[node], self._numbers[opposite] = number, -number
        return number

    def all(self, roots: list[int]) -> int:
        """Many are joined in pairs, which keeps the diagrams on the way small."""
        while len(roots) > MOST_VARIABLES:
            roots = [*map(self._both, roots[::2], roots[1::2]), *roots[len(roots) // 2 * 2 :]]
        result = _ONE
        for root in roots:
            result = self._both(result, root)
        return result

    def odd(self, roots: list[int]) -> int:
        result = -_ONE
        for root in roots:
            result = self._both(-self._both(result, root), -self._both(-result, -root))
        return result

    def _both(self, a: int, b: int) -> int:
        if a in (_ONE, b) or b == -_ONE:
            return b
        if b == _ONE or a == -_ONE:
            return a
        if a == -b:
            return -_ONE
        if (result := self._conjunctions.get(key := (a, b) if a < b else (b, a))) is None:
            (u, a0, a1), (v, b0, b1) = self._nodes[a], self._nodes[b]
            if u < v:
                u, a0, a1 = v, a, a
            elif v < u:
                b0 = b1 = b
            result = self._conjunctions[key] = self.node(u, self._both(a0, b0), self._both(a1, b1))
            if len(self._conjunctions) > self._most_steps:
                raise _TooLargeError
        return result

    def cover(self, lower: int, upper: int) -> tuple[int, list[Literals]]:
        """Clauses that rule out all of `lower` and nothing outside `upper`, and what they rule out.

        This is Minato and Morreale's irredundant sum of products.
        """
        if lower == -_ONE:
            return lower, []
        if upper == _ONE:
            return upper, [()]
        if known := self._covers.get((lower, upper)):
            return known
        both = self._both
        (u, lower0, lower1), (v, upper0, upper1) = self._nodes[lower], self._nodes[upper]
        if u < v:
            lower0 = lower1 = lower
        elif v < u:
            v, upper0, upper1 = u, upper, upper
        done0, clauses0 = self.cover(both(lower0, -upper1), upper0)
        done1, clauses1 = self.cover(both(lower1, -upper0), upper1)
        left = -both(-both(lower0, -done0), -both(lower1, -done1))
        done, shared = self.cover(left, both(upper0, upper1))
        clauses = [*((*c, v) for c in clauses0), *((*c, -v) for c in clauses1), *shared]
        if sum(map(len, clauses)) > self._most_literals:
            raise _TooLargeError
        root = self.node(v, -both(-done0, -done), -both(-done1, -done))
        self._covers[lower, upper] = root, clauses
        return root, clauses
