"""Reads a python-sat `Formula`, such as `a | b`, by Tseitin's transformation.

python-sat's own numbers count every atom of the process, and its encoding has variables that would
count too. Here a formula has its own atoms alone, and gates that they define.
"""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import Any

from pysat import formula as pysat

from cofactor.common.errors import InputError
from cofactor.common.formula import Formula

from .limits import MAX_VARIABLES


def from_circuit(root: Any) -> Formula:
    """Atoms are numbered as they first appear, unless they are all numbers themselves."""
    nodes = list(_bottom_up(root))
    atoms = list(dict.fromkeys(atom for node in nodes for atom in _atoms(node)))
    is_numbered = all(type(atom) is int for atom in atoms)
    numbers = {atom: atom if is_numbered else i for i, atom in enumerate(atoms, 1)}
    variables = max(numbers.values(), default=0)
    if variables > MAX_VARIABLES:
        raise InputError(f"the formula has a variable over the limit of {MAX_VARIABLES:,}")

    gates = _Gates(variables)
    outputs: dict[int, int] = {}
    for node in nodes:
        outputs[id(node)] = gates.output(node, [outputs[id(x)] for x in _operands(node)], numbers)
    gates.add([outputs[id(root)]])
    return Formula(
        variables,
        gates.literals,
        projection=None if variables == len(atoms) else tuple(sorted(numbers.values())),
        names={} if is_numbered else {number: str(atom) for atom, number in numbers.items()},
        gates=gates.last - variables,
    )


def _bottom_up(root: Any) -> Iterator[Any]:
    seen, stack = {id(root)}, [(root, iter(_operands(root)))]
    while stack:
        operand = next((x for x in stack[-1][1] if id(x) not in seen), None)
        if operand is None:
            yield stack.pop()[0]
        else:
            seen.add(id(operand))
            stack.append((operand, iter(_operands(operand))))


def _operands(node: Any) -> list[Any]:
    match node:
        case pysat.And() | pysat.Or() | pysat.XOr() | pysat.Equals():
            return list(node.subformulas)
        case pysat.Neg():
            return [node.subformula]
        case pysat.Implies():
            return [node.left, node.right]
        case pysat.ITE():
            return [node.cond, node.cons1, node.cons2]
        case pysat.Atom() | pysat.CNF() if not getattr(node, "atmosts", None):
            return []
    raise InputError(f"a {type(node).__name__} inside a pysat formula is not read: give clauses")


def _atoms(node: Any) -> list[Any]:
    if isinstance(node, pysat.CNF):
        return sorted({abs(literal) for clause in node.clauses for literal in clause})
    return [node.object] if isinstance(node, pysat.Atom) and type(node.object) is not bool else []


class _Gates:
    def __init__(self, variables: int) -> None:
        self.last = variables
        self.literals = array("i")

    def add(self, *clauses: Iterable[int]) -> None:
        for clause in clauses:
            self.literals.extend([*clause, 0])

    def output(self, node: Any, inputs: list[int], numbers: dict[Any, int]) -> int:
        """A literal that is true just when the node is."""
        match node:
            case pysat.Atom(object=bool(value)):
                return self._all([]) if value else self._any([])
            case pysat.Atom():
                return numbers[node.object]
            case pysat.CNF():
                clauses = ([numbers[x] if x > 0 else -numbers[-x] for x in c] for c in node.clauses)
                return self._all(list(map(self._any, clauses)))
            case pysat.Neg():
                return -inputs[0]
            case pysat.And():
                return self._all(inputs)
            case pysat.Or():
                return self._any(inputs)
            case pysat.Implies():
                return self._any([-inputs[0], inputs[1]])
            case pysat.Equals():
                return self._all([self._choice(a, b, -b) for a, b in pairwise(inputs)])
            case pysat.ITE():
                return self._choice(*inputs)
        parity = inputs[0]
        for literal in inputs[1:]:
            parity = self._choice(literal, -parity, parity)
        return parity

    def _all(self, inputs: list[int]) -> int:
        gate = self.last = self.last + 1
        self.add([gate, *(-x for x in inputs)], *([-gate, x] for x in inputs))
        return gate

    def _any(self, inputs: list[int]) -> int:
        return -self._all([-x for x in inputs])

    def _choice(self, condition: int, then: int, otherwise: int) -> int:
        gate = self.last = self.last + 1
        for case, value in ((condition, then), (-condition, otherwise)):
            self.add([-case, -value, gate], [-case, value, -gate])
        return gate
