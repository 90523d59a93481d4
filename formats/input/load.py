"""From whatever a user gives to the one `Formula` that a job is about."""

from __future__ import annotations

import io
import os
import re
import warnings
from array import array
from collections.abc import Iterable
from dataclasses import replace
from typing import Any, Unpack

from cofactor.common.deadline import NEVER, Deadline
from cofactor.common.errors import InputError, InputWarning
from cofactor.common.formula import Formula

from . import readers
from .limits import MAX_VARIABLES
from .literals import parse_literals, whole_number
from .objects import from_object, widened, with_constraints, with_names
from .problem import Problem
from .source import File
from .weights.hidden import without_hidden_weights

Source = Formula | File | bytes | Iterable[Iterable[int]] | None
"""Clauses stand for the expressions of python-sat, sympy and CPMpy too."""


def load(
    source: Source,
    *,
    multiplies: bool = False,
    deadline: Deadline = NEVER,
    **problem: Unpack[Problem],
) -> Formula:
    """The formula in `source`: a path, "-" for stdin, an open file, text, or a Python object.

    A caller that `multiplies` by the formula's multiplier is not warned of it.
    """
    if problem.get("project") is not None and problem.get("no_project"):
        raise InputError("--project and --no-project contradict each other: give one")
    if problem.get("minimal") and problem.get("maximal"):
        raise InputError("--minimal and --maximal contradict each other: give one")
    variables, names, where = problem.get("variables"), problem.get("names"), problem.get("where")
    if source is None and where is None:
        raise InputError("there is nothing to solve: give a SOURCE, or an expression with --where")
    if source is None and names is None:
        from .models.where import formula_in

        formula, where = formula_in(where, deadline), None
    elif isinstance(source, Formula):
        formula = without_weights(source) if problem.get("ignore_weights") else source
        formula = replace(formula, compiled=None)  # It may have been changed since it was read.
    elif (file := file_of(source)) is not None:
        formula = readers.read(file, problem, deadline)
    else:
        wanted = min(whole_number(variables) or 0, MAX_VARIABLES)
        clauses = () if source is None else source
        formula = from_object(clauses, wanted, bool(problem.get("ignore_weights")), deadline)

    if names is not None:
        formula = with_names(formula, names)
    constraints = problem.get("xors"), problem.get("at_least"), problem.get("at_most")
    if any(given is not None for given in constraints):
        formula = with_constraints(formula, *constraints)
    if variables is not None:
        formula = widened(formula, variables)
    if where is not None:
        from .models.where import restricted

        formula = restricted(formula, where, deadline)
    own_projection = formula.projection
    formula = without_hidden_weights(_projected(formula, problem), own_projection)
    if formula.multiplier != 1 and not isinstance(source, Formula):
        if not multiplies:
            _warn("only `count` multiplies as 'c MUST MULTIPLY BY' asks; this is of the clauses")
        elif formula.projection != own_projection:
            _warn("'c MUST MULTIPLY BY' is applied, though it was meant for another projection")
    assume = problem.get("assume")
    formula = formula if assume is None else assuming(formula, parse_literals(formula, assume))
    if problem.get("minimal") or problem.get("maximal"):
        return replace(formula, extremal="minimal" if problem.get("minimal") else "maximal")
    return formula


def assuming(formula: Formula, literals: Iterable[int]) -> Formula:
    units = array("i", (n for unit in literals for n in (unit, 0)))
    return replace(formula, literals=formula.literals + units)


def without_weights(formula: Formula) -> Formula:
    return replace(formula, weights=None, weight_comments=())


def file_of(source: Any) -> File | None:
    if isinstance(source, bytes):
        return io.BytesIO(source)
    if isinstance(source, str) and _is_text(source):
        return io.StringIO(source)
    return source if isinstance(source, str | os.PathLike) or hasattr(source, "read") else None


def _is_text(source: str) -> bool:
    """A path that was read from a list may end in a newline, so that alone says nothing."""
    if "\n" not in source and "\r" not in source and not source.lstrip().startswith(("p ", "P ")):
        return False
    is_dimacs = len(source.strip().splitlines()) > 1 or re.match(r"(?i)\s*p\s+\S+\s+\d", source)
    return bool(is_dimacs) and not os.path.exists(source)  # noqa: PTH110 (start-up time)


def _projected(formula: Formula, problem: Problem) -> Formula:
    if problem.get("no_project"):
        formula = replace(formula, projection=None)
    if (project := problem.get("project")) is not None:
        shown = sorted(set(parse_literals(formula, project, patterns=True)))
        if isinstance(project, str) and not shown:  # Most likely a shell variable that was not set.
            raise InputError("the projection is empty: give variables, as in 1-10,15")
        if shown and shown[0] < 0:
            raise InputError(
                f"a projection has variables, not literals: drop the minus of {shown[0]}"
            )
        formula = replace(formula, projection=tuple(shown))
    hidden = set(formula.helpers if problem.get("no_helpers") else ())
    hidden.update(formula.abstract if problem.get("no_abstract") else ())
    if hidden:
        formula = replace(formula, projection=tuple(v for v in formula.shown if v not in hidden))
    return formula


def _warn(message: str) -> None:
    warnings.warn(f"{message}.", InputWarning, stacklevel=3)
