"""From whatever a user gives to the one `Formula` that a job is about."""

from __future__ import annotations

import os
from array import array
from collections.abc import Iterable
from dataclasses import replace
from typing import Protocol, runtime_checkable

from cofactor.common.errors import InputError
from cofactor.common.formula import Formula

from . import dimacs
from .literals import Spec, is_listing, parse_literals, whole_number

__all__ = ["Source", "Spec", "load"]


@runtime_checkable
class PysatCNF(Protocol):
    """What is used of `pysat.formula.CNF`, which is slow to import."""

    nv: int
    clauses: list[list[int]]


Source = Formula | str | os.PathLike[str] | PysatCNF | Iterable[Iterable[int]]


def load(
    source: Source,
    *,
    variables: int | None = None,
    project: Spec | None = None,
    no_project: bool = False,
    assume: Spec | None = None,
    lenient: bool = False,
    ignore_weights: bool = False,
) -> Formula:
    """The formula in `source`: clauses, a path, "-" for stdin, a pysat CNF or a `Formula`.

    `variables` adds free variables up to that number. `project` replaces the source's own
    projection, and `no_project` drops it. Each literal of `assume` becomes a unit clause.
    """
    if project is not None and no_project:
        raise InputError("--project and --no-project contradict each other: give one")
    if isinstance(source, Formula):
        formula = source
    elif isinstance(source, str | os.PathLike):
        formula = dimacs.read(source, lenient=lenient, ignore_weights=ignore_weights)
    else:
        formula = _from_object(source)

    if variables is not None:
        formula = _widened(formula, variables)
    if no_project:
        formula = replace(formula, projection=None)
    if project is not None:
        formula = replace(formula, projection=_projection(formula, project))
    if assume is not None:
        units = array("i", (n for unit in parse_literals(formula, assume) for n in (unit, 0)))
        formula = replace(formula, literals=formula.literals + units)
    return formula


def _from_object(source: object) -> Formula:
    if hasattr(source, "soft") or getattr(source, "atmosts", None):
        raise InputError(
            f"a {type(source).__name__} holds weights or cardinality constraints: "
            "give plain clauses"
        )
    if isinstance(source, PysatCNF):
        formula = _from_clauses(source.clauses)
        return _widened(formula, max(formula.variables, source.nv))
    if not is_listing(source) or hasattr(source, "readline"):
        raise InputError(f"expected clauses, a path or a pysat CNF, not {type(source).__name__}")
    return _from_clauses(source)


def _from_clauses(clauses: Iterable[object]) -> Formula:
    literals = array("i")
    limit = dimacs.MAX_VARIABLES
    for number, clause in enumerate(clauses, 1):
        if not is_listing(clause):
            raise InputError(
                f"clause {number} is {clause!r}: give a list of clauses, as in [[1, -2], [3]]"
            )
        for item in clause:
            literal = item if type(item) is int else whole_number(item)
            if not literal:
                raise InputError(
                    f"clause {number} holds {item!r}: a literal is a whole number other than 0"
                )
            if abs(literal) > limit:
                raise InputError(f"clause {number} has a variable over the limit of {limit:,}")
            literals.append(literal)
        literals.append(0)
    return Formula(max(map(abs, literals), default=0), literals)


def _widened(formula: Formula, variables: object) -> Formula:
    number = whole_number(variables)
    if number is None or not formula.variables <= number <= dimacs.MAX_VARIABLES:
        raise InputError(
            f"the number of variables must be a whole number from {formula.variables}, "
            f"which the formula has, to the limit of {dimacs.MAX_VARIABLES:,}"
        )
    return replace(formula, variables=number)


def _projection(formula: Formula, spec: Spec) -> tuple[int, ...]:
    shown = sorted(set(parse_literals(formula, spec)))
    if isinstance(spec, str) and not shown:  # Most likely a shell variable that was not set.
        raise InputError("the projection is empty: give variables, as in 1-10,15")
    if shown and shown[0] < 0:
        raise InputError(f"a projection has variables, not literals: drop the minus of {shown[0]}")
    return tuple(shown)
