"""What lies between the readers and the clauses: variables, a circuit over them, and constraints.

An expression is a literal. Its variable is one of the model's, `TRUE`, or a gate, and gates are
numbered from `TRUE + 1`, each after its inputs. Equal gates are one.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import lcm
from operator import neg
from typing import NamedTuple

from cofactor.common.constraints.clauses import TRUE
from cofactor.common.constraints.sums import normalized
from cofactor.common.errors import InputError
from cofactor.common.formula import Literals
from cofactor.formats.input.limits import MAX_CONSTRAINED, MAX_VARIABLES

__all__ = ["AND", "FALSE", "SUM", "TRUE", "XOR", "Constraint", "Gate", "Model", "Number", "Sum"]

FALSE = -TRUE
AND, XOR, SUM = "and", "xor", "sum"

Number = int | Fraction
Sum = dict[int, Number]
"""The factor of each literal. That of `TRUE` is the constant."""
Gate = tuple[str, Literals, tuple[int, ...], int]
"""Its kind and its inputs. A `SUM` also has their weights, and the least that they must reach."""


class Constraint(NamedTuple):
    """One of the literals is true. A line may give several constraints, with one text."""

    clause: Sequence[int]
    file: str
    line: int
    text: str


class Model:
    def __init__(self, variables: int = 0) -> None:
        self.variables = variables
        self.names: dict[int, str] = {}
        self.aliases: dict[int, str] = {}
        self.gates: dict[int, Gate] = {}
        self.constraints: list[Constraint] = []
        self.abstract: list[int] = []
        """The features that only give the tree its shape."""
        self.attributes: dict[str, Sum] = {}
        """By name, the value of each feature that has a number for it."""
        self.objective: Sum | None = None
        """What is to be least."""
        self._numbers: dict[Gate, int] = {}

    def variable(self, name: str | None) -> int:
        if self.variables == MAX_VARIABLES:
            raise InputError(f"the variables are over the limit of {MAX_VARIABLES:,}")
        self.variables += 1
        if name is not None:
            self.names[self.variables] = name
        return self.variables

    def require(self, clause: Sequence[int], file: str, line: int, text: str) -> None:
        self.constraints.append(Constraint(clause, file, line, text))

    def all(self, literals: Iterable[int]) -> int:
        inputs = set(literals)
        inputs.discard(TRUE)
        if FALSE in inputs or not inputs.isdisjoint(map(neg, inputs)):
            return FALSE
        if len(inputs) < 2:
            return inputs.pop() if inputs else TRUE
        return self._gate((AND, tuple(sorted(inputs, key=abs)), (), 0))

    def any(self, literals: Iterable[int]) -> int:
        return -self.all(map(neg, literals))

    def odd(self, literals: Iterable[int]) -> int:
        """An odd number of them is true."""
        inputs, sign = set[int](), 1
        for literal in literals:
            inputs ^= {abs(literal)}
            sign = -sign if literal < 0 else sign
        if TRUE in inputs:
            inputs.remove(TRUE)
            sign = -sign
        if len(inputs) < 2:
            return sign * (inputs.pop() if inputs else FALSE)
        return sign * self._gate((XOR, tuple(sorted(inputs)), (), 0))

    def same(self, a: int, b: int) -> int:
        return -self.odd((a, b))

    def choice(self, condition: int, then: int, otherwise: int) -> int:
        return self.all((self.any((-condition, then)), self.any((condition, otherwise))))

    def product(self, a: Sum, b: Sum) -> Sum:
        if len(a) * len(b) > MAX_CONSTRAINED:
            raise InputError(f"a product of sums is over the limit of {MAX_CONSTRAINED:,} terms")
        total: Sum = {}
        for x, first in a.items():
            for y, second in b.items():
                both = self.all((x, y))
                total[both] = total.get(both, 0) + first * second
        return total

    def compared(self, terms: Iterable[tuple[Number, int]], relation: str, bound: Number) -> int:
        """The weights of the true literals, added up, are `<`, `<=`, `==`, `!=`, `>=` or `>`."""
        terms = list(terms)
        scale = lcm(bound.denominator, *(weight.denominator for weight, _ in terms))
        whole, least = [(int(weight * scale), x) for weight, x in terms], int(bound * scale)
        if relation in (">=", "<"):
            literal = self._at_least(whole, least)
        elif relation in (">", "<="):
            literal = self._at_least(whole, least + 1)
        else:
            literal = self.all((self._at_least(whole, least), -self._at_least(whole, least + 1)))
        return -literal if relation in ("<", "<=", "!=") else literal

    def _at_least(self, given: list[tuple[int, int]], least: int) -> int:
        terms, least = normalized(given, least)
        if not terms:
            return FALSE if least else TRUE
        weights, inputs = zip(*terms, strict=True)
        if min(weights) >= least:
            return self.any(inputs)
        if sum(weights) - min(weights) < least:
            return self.all(inputs)
        return self._gate((SUM, inputs, weights, least))

    def _gate(self, gate: Gate) -> int:
        number = self._numbers.setdefault(gate, TRUE + 1 + len(self._numbers))
        self.gates[number] = gate
        return number
