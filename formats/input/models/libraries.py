"""Reads the expressions of python-sat, sympy and CPMpy, none of which is imported here.

Their own encodings have variables that would count too, and python-sat numbers every atom of the
process. Here an expression has its own variables alone.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from numbers import Integral
from typing import Any

from cofactor.common.deadline import Deadline
from cofactor.common.errors import InputError
from cofactor.common.formula import Formula
from cofactor.formats.input.limits import MAX_VARIABLES

from .encoder import formula_of
from .lines import quoted
from .model import FALSE, TRUE, Model, Sum

_CONNECTIVES: dict[str, Callable[[Model, list[int]], int]] = {
    **dict.fromkeys(("And", "and"), Model.all),
    **dict.fromkeys(("Or", "or"), Model.any),
    **dict.fromkeys(("XOr", "Xor", "xor"), Model.odd),
    **dict.fromkeys(("Neg", "Not", "not"), lambda model, x: -x[0]),
    **dict.fromkeys(("Implies", "->"), lambda model, x: model.any((-x[0], x[1]))),
    **dict.fromkeys(("ITE", "ite", "if_then_else"), lambda model, x: model.choice(*x)),
    **dict.fromkeys(
        ("Equals", "Equivalent"), lambda model, x: model.all(model.same(*p) for p in pairwise(x))
    ),
}
"""By the names that the three libraries have for them."""


def from_pysat(root: Any, deadline: Deadline) -> Formula:
    """Atoms are numbered as they first appear, unless they are all numbers themselves."""
    nodes = list(_bottom_up(root, _pysat_operands, deadline))
    atoms = list(dict.fromkeys(atom for node, _ in nodes for atom in _pysat_atoms(node)))
    if all(type(atom) is int for atom in atoms):
        model, numbers = Model(max(atoms, default=0)), {atom: atom for atom in atoms}
    else:
        model = Model()
        numbers = {atom: model.variable(str(atom)) for atom in atoms}
    if model.variables > MAX_VARIABLES:
        raise InputError(f"the formula has a variable over the limit of {MAX_VARIABLES:,}")

    def literal(node: Any, inputs: list[int]) -> int:
        if _kind(node, "Atom"):
            return _constant(node.object) if type(node.object) is bool else numbers[node.object]
        if kind := _kind(node, *_CONNECTIVES):
            return _CONNECTIVES[kind](model, inputs)
        clauses = ((numbers[x] if x > 0 else -numbers[-x] for x in one) for one in node.clauses)
        return model.all(map(model.any, clauses))

    model.require((_values(nodes, literal)[id(root)],), "<pysat>", 1, "the formula")
    shown = None if model.variables == len(atoms) else tuple(sorted(atoms))
    return replace(formula_of(model, deadline), projection=shown)


def _pysat_operands(node: Any) -> Sequence[Any]:
    match _kind(node, "CNF", "Atom", *_CONNECTIVES):
        case "And" | "Or" | "XOr" | "Equals":
            return list(node.subformulas)
        case "Neg":
            return [node.subformula]
        case "Implies":
            return [node.left, node.right]
        case "ITE":
            return [node.cond, node.cons1, node.cons2]
        case "Atom" | "CNF" if not getattr(node, "atmosts", None):
            return []
    raise InputError(f"a {type(node).__name__} inside a pysat formula is not read: give clauses")


def _pysat_atoms(node: Any) -> list[Any]:
    if _kind(node, "CNF"):
        return sorted({abs(literal) for clause in node.clauses for literal in clause})
    return [node.object] if _kind(node, "Atom") and type(node.object) is not bool else []


def from_sympy(root: Any, deadline: Deadline) -> Formula:
    """Symbols are numbered in the order of their names."""
    model, nodes = Model(), list(_bottom_up(root, _sympy_operands, deadline))
    symbols = sorted({node: None for node, _ in nodes if node.is_Symbol}, key=_natural)
    numbers = {symbol: model.variable(symbol.name) for symbol in symbols}

    def literal(node: Any, inputs: list[int]) -> int:
        if kind := _kind(node, *_CONNECTIVES):
            return _CONNECTIVES[kind](model, inputs)
        return numbers[node] if node.is_Symbol else _constant(node)

    model.require((_values(nodes, literal)[id(root)],), "<sympy>", 1, "the expression")
    return formula_of(model, deadline)


def _sympy_operands(node: Any) -> Sequence[Any]:
    if not _kind(node, "Symbol", "BooleanAtom", *_CONNECTIVES):
        raise InputError(
            f"sympy's {type(node).__name__} is not read, only symbols and logic: "
            "for a sum over true variables, use where="
        )
    return list(node.args)


def from_cpmpy(source: Any, deadline: Deadline) -> Formula:
    """A model or one constraint. Variables are numbered in the order of their names."""
    constraints = list(getattr(source, "constraints", [source]))
    objective = getattr(source, "objective_", None)
    roots = constraints if objective is None else [*constraints, objective]
    model, nodes = Model(), list(_bottom_up(roots, _cpmpy_operands, deadline))[:-1]
    variables = [node for node, below in nodes if _kind(node, "_BoolVarImpl") and not below]
    names = dict.fromkeys(variable.name for variable in sorted(variables, key=_natural))
    numbers = {name: model.variable(name) for name in names}

    def value(node: Any, inputs: list[Any]) -> int | Sum:
        if _kind(node, "NegBoolView"):
            return -int(inputs[0])
        if _kind(node, "_BoolVarImpl"):
            return numbers[node.name]
        if _kind(node, "BoolVal", "bool", "bool_"):
            return _constant(node)
        if isinstance(node, Integral):
            return {TRUE: int(node)}
        name = "and" if _kind(node, "list", "tuple", "ndarray") else node.name
        if name in _CONNECTIVES:
            return _CONNECTIVES[name](model, list(map(_literal, inputs)))
        return _arithmetic(model, name, node, list(map(_sum, inputs)))

    values = _values(nodes, value)
    for number, constraint in enumerate(constraints, 1):
        model.require(
            (_literal(values[id(constraint)]),), "<cpmpy>", number, f"constraint {number}"
        )
    if objective is not None:
        model.objective = _added([(1 if source.objective_is_min else -1, values[id(objective)])])
        if constant := model.objective.pop(TRUE, 0) if model.variables else 0:
            for x in (1, -1):  # Every solution has one of the two.
                model.objective[x] = model.objective.get(x, 0) + constant
        if any(abs(x) > model.variables for x in model.objective):
            raise InputError("an objective is read only as a sum of weighted variables")
    return formula_of(model, deadline)


def _cpmpy_operands(node: Any) -> Sequence[Any]:
    if _kind(node, "NegBoolView"):
        return [node._bv]
    if _kind(node, "_BoolVarImpl", "BoolVal", "bool", "bool_") or isinstance(node, Integral):
        return []
    if _kind(node, "list", "tuple", "ndarray"):
        return list(node)
    name = getattr(node, "name", type(node).__name__)
    if _kind(node, "_IntVarImpl"):
        raise InputError(f"the integer variable {quoted(name)} is not read, only Boolean ones")
    if name == "wsum":
        return list(node.args[1])
    if name not in (*_CONNECTIVES, "sum", "sub", "-", "mul") and not _kind(node, "Comparison"):
        raise InputError(f"CPMpy's {quoted(name)} is not read, only logic and linear constraints")
    return list(node.args)


def _arithmetic(model: Model, name: str, node: Any, sums: list[Sum]) -> int | Sum:
    if name == "mul":
        return model.product(*sums)
    if name == "wsum" and not all(isinstance(weight, Integral) for weight in node.args[0]):
        raise InputError("the weights of a sum in CPMpy are read only as whole numbers")
    factors = {"sum": [1] * len(sums), "-": [-1]}.get(name, [1, -1])
    total = _added(zip(map(int, node.args[0]) if name == "wsum" else factors, sums, strict=True))
    if not _kind(node, "Comparison"):
        return total
    return model.compared(((weight, x) for x, weight in total.items()), name, 0)


def _added(terms: Iterable[tuple[int, int | Sum]]) -> Sum:
    total: Sum = {}
    for factor, value in terms:
        for x, weight in _sum(value).items():
            total[x] = total.get(x, 0) + factor * weight
    return total


def _sum(value: int | Sum) -> Sum:
    return {value: 1} if isinstance(value, int) else value


def _literal(value: int | Sum) -> int:
    if not isinstance(value, int):
        raise InputError("a number is neither true nor false: compare it with another")
    return value


def _constant(value: object) -> int:
    return TRUE if value else FALSE


def _kind(node: Any, *names: str) -> str | None:
    """The first of its classes that has one of these names."""
    return next((kind.__name__ for kind in type(node).__mro__ if kind.__name__ in names), None)


def _natural(variable: Any) -> list[str | int]:
    """So that x2 comes before x10."""
    parts = re.split("([0-9]{1,18})", variable.name)
    return [int(part) if i % 2 else part for i, part in enumerate(parts)]


def _bottom_up(
    root: Any, operands_of: Callable[[Any], Sequence[Any]], deadline: Deadline
) -> Iterator[tuple[Any, Sequence[Any]]]:
    """Each node once, with its operands and after them."""
    seen, stack = {id(root)}, [(root, operands := operands_of(root), iter(operands))]
    while stack:
        deadline.check()
        for node in stack[-1][2]:
            if id(node) not in seen:
                seen.add(id(node))
                stack.append((node, operands := operands_of(node), iter(operands)))
                break
        else:
            yield stack.pop()[:2]


def _values(
    nodes: list[tuple[Any, Sequence[Any]]], value: Callable[[Any, list[Any]], Any]
) -> dict[int, Any]:
    values: dict[int, Any] = {}
    for node, operands in nodes:
        values[id(node)] = value(node, [values[id(operand)] for operand in operands])
    return values


READERS = {"pysat": from_pysat, "sympy": from_sympy, "cpmpy": from_cpmpy}
