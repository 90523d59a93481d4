"""Formulas and constraints that are given as Python objects."""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Mapping, Set
from dataclasses import replace
from typing import Any, Protocol, runtime_checkable

from cofactor.common.deadline import Deadline
from cofactor.common.errors import InputError
from cofactor.common.formula import Formula, Literals

from .constraints import constrained
from .dimacs import with_comments
from .limits import MAX_VARIABLES
from .literals import is_listing, is_name, parse_literals, whole_number

_EXPRESSIONS = {
    ("pysat", "Formula"),
    ("sympy", "Basic"),
    ("cpmpy", "Model"),
    ("cpmpy", "Expression"),
}


class NotClauses:
    """Marks what iterates over solutions, since those look like clauses."""


@runtime_checkable
class _PysatCNF(Protocol):
    """What is used of `pysat.formula.CNF`, which is slow to import."""

    nv: int
    clauses: list[list[int]]


def from_object(source: Any, variables: int, ignore_weights: bool, deadline: Deadline) -> Formula:
    """Comments may name variables up to `variables`, though no clause has them."""
    kind = type(source).__name__
    if hasattr(source, "soft"):
        raise InputError(f"a {kind} is a MaxSAT problem: to count its hard clauses, give `.hard`")
    if isinstance(source, _PysatCNF):
        formula = _from_clauses(source.clauses, deadline)
        bounds = getattr(source, "atmosts", ())
        formula = with_constraints(formula, at_most=[one for one in bounds if len(one) != 3])
        formula = _with_sums(formula, [one for one in bounds if len(one) == 3])
        formula = widened(formula, max(formula.variables, source.nv, variables))
        lines = [line for line in getattr(source, "comments", ()) if str(line)[:1] == "c"]
        return with_comments(formula, lines, ignore_weights=ignore_weights)
    if library := _library_of(source):
        from .models import libraries

        return libraries.READERS[library](source, deadline)
    if isinstance(source, NotClauses):
        raise InputError(f"a {kind} gives solutions, which are not clauses: give its formula")
    if not is_listing(source):
        raise InputError(
            f"expected clauses, a path, a file, or a formula of pysat, sympy or CPMpy, not {kind}"
        )
    return _from_clauses(source, deadline)


def _library_of(source: object) -> str | None:
    """By its classes, so that no library has to be imported."""
    classes = {(kind.__module__.partition(".")[0], kind.__name__) for kind in type(source).__mro__}
    return next((library for library, _ in classes & _EXPRESSIONS), None)


def with_names(formula: Formula, names: object) -> Formula:
    """From a list, or a mapping from numbers. A name beyond the last variable adds variables."""
    if not isinstance(names, Mapping) and (not is_listing(names) or isinstance(names, Set)):
        raise InputError(f"names takes a list, or a dict as in {{1: 'Motor'}}, not {names!r:.40}")
    named = {}
    for key, name in names.items() if isinstance(names, Mapping) else enumerate(names, 1):
        if (whole_number(key) or 0) < 1 or not isinstance(name, str) or not name:
            raise InputError(f"names holds {key!r}: {name!r:.40}, not a number from 1 and a text")
        named[int(key)] = str(name)
    formula = widened(formula, max([formula.variables, *named]))
    return replace(formula, names={**formula.names, **named})


def with_constraints(
    formula: Formula, xors: object = None, at_least: object = None, at_most: object = None
) -> Formula:
    """Their literals may be names. A number above the formula's variables adds variables."""
    parities = [_literals(formula, xor, "xors") for xor in _items(xors, "xors", "[[1, -2, 3]]")]
    lower, upper = _bounds(formula, at_least, "at_least"), _bounds(formula, at_most, "at_most")
    lists = [*parities, *(literals for literals, _ in (*lower, *upper))]
    highest = max((abs(literal) for literals in lists for literal in literals), default=0)
    return constrained(widened(formula, max(formula.variables, highest)), parities, lower, upper)


def widened(formula: Formula, variables: object) -> Formula:
    number = whole_number(variables)
    if number is None or not formula.variables <= number <= MAX_VARIABLES:
        raise InputError(
            f"the number of variables must be a whole number from {formula.variables}, "
            f"which the formula has, to the limit of {MAX_VARIABLES:,}"
        )
    literals, last, shift = formula.literals, formula.variables, number - formula.variables
    if formula.gates and shift:
        moved = (x + shift if x > last else x - shift if x < -last else x for x in literals)
        literals = array("i", moved)
    return replace(formula, variables=number, literals=literals)


def _from_clauses(clauses: Iterable[object], deadline: Deadline) -> Formula:
    literals = array("i")
    for number, clause in enumerate(clauses, 1):
        if not is_listing(clause):
            raise InputError(
                f"clause {number} is {clause!r}: give a list of clauses, as in [[1, -2], [3]]"
            )
        for item in clause:
            is_plain = type(item) is int and 0 < abs(item) <= MAX_VARIABLES
            literals.append(item if is_plain else _literal(item, f"clause {number}"))
        literals.append(0)
        if number % 1024 == 0:
            deadline.check()
    return Formula(max(map(abs, literals), default=0), literals)


def _literal(item: object, place: str) -> int:
    if not (literal := whole_number(item)):
        raise InputError(f"{place} holds {item!r}: a literal is a whole number other than 0")
    if abs(literal) > MAX_VARIABLES:
        raise InputError(f"{place} has a variable over the limit of {MAX_VARIABLES:,}")
    return literal


def _items(value: object, argument: str, example: str) -> list[Any]:
    if value is not None and not is_listing(value):
        raise InputError(f"{argument} has {value!r} where a list belongs: write it as {example}")
    return [] if value is None else list(value)


def _literals(formula: Formula, value: object, argument: str) -> Literals:
    if not is_listing(value):
        raise InputError(f"{argument} has {value!r} where a list of literals belongs")
    items = list(value)
    literals = [_literal(item, argument) for item in items if not is_name(item)]
    return (*literals, *parse_literals(formula, list(filter(is_name, items))))


def _bounds(formula: Formula, value: object, argument: str) -> list[tuple[Literals, int]]:
    example, bounds = "[([1, -2, 3], 2)]", []
    for item in _items(value, argument, example):
        pair = _items(item, argument, example)
        if len(pair) != 2 or (bound := whole_number(pair[1])) is None:
            raise InputError(f"{argument} holds {item!r}: give literals and a bound, as {example}")
        bounds.append((_literals(formula, pair[0], argument), bound))
    return bounds


def _with_sums(formula: Formula, bounds: list[Any]) -> Formula:
    """A `CNFPlus` may give each literal of an upper bound a weight."""
    sums, highest = [], formula.variables
    for literals, most, weights in bounds:
        members = _literals(formula, literals, "atmosts")
        numbers = [*map(whole_number, [most, *(weights or [1] * len(members))])]
        if None in numbers or len(numbers) != 1 + len(members):
            raise InputError("a bound of a CNFPlus needs a whole number as each literal's weight")
        least, *opposites = (-(number or 0) for number in numbers)
        sums.append((tuple(zip(opposites, members, strict=True)), least))
        highest = max([highest, *map(abs, members)])
    return constrained(widened(formula, highest), (), sums=sums)
