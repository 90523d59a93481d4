"""Runs the tokenizer, and judges what it saw as a whole: accept, warn or refuse."""

from __future__ import annotations

import re
import warnings
from array import array
from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING

from cofactor.common.deadline import NEVER, Deadline
from cofactor.common.errors import InputError, InputWarning
from cofactor.common.formula import Formula
from cofactor.formats.input.constraints import constrained
from cofactor.formats.input.limits import MAX_CONSTRAINED, MAX_VARIABLES
from cofactor.formats.input.problem import Problem
from cofactor.formats.input.source import Text
from cofactor.formats.input.weights.hidden import without_hidden_weights
from cofactor.kernel.dimacs import Comments, Fault, Tokenizer

from .repeats import Clauses

if TYPE_CHECKING:
    from fractions import Fraction
from .messages import describe
from .names import named

_COMMENTS = "<comments>"


def recognises(head: bytes) -> bool:
    """By a header that follows nothing but comments."""
    return bool(re.match(rb"(?i)(?:\s*+c[^\n\r]*+)*+\s*+p\s+[a-z]+\+?\s+\d", head))


def read(text: Text, problem: Problem) -> Formula:
    lenient, ignore_weights = bool(problem.get("lenient")), bool(problem.get("ignore_weights"))
    return parse(
        text.pieces,
        text.name,
        lenient=lenient,
        ignore_weights=ignore_weights,
        deadline=text.deadline,
    )


def parse(
    pieces: Iterable[bytes],
    name: str,
    *,
    lenient: bool = False,
    ignore_weights: bool = False,
    deadline: Deadline = NEVER,
) -> Formula:
    """The formula in a text that is cut anywhere. `name` is what messages call it."""
    seen, literals = _tokenize(pieces, name, lenient, ignore_weights, deadline)
    if not seen.header_line and not seen.last_literal_line:
        raise InputError(
            f"{name}:1: holds no formula: expected the header 'p cnf VARIABLES CLAUSES'. "
            "Check that it is the right file."
        )
    formula = Formula(max(seen.declared_variables, seen.highest_variable), literals)
    multiplier, factor = _multipliers(seen.comments, name)
    formula = _commented(replace(formula, multiplier=multiplier), seen.comments)
    if seen.declared_shown == 0 and formula.projection is None:
        formula = replace(formula, projection=())
    if any(constraints := seen.constraints()):
        try:
            formula = constrained(formula, *constraints)
        except InputError as error:
            raise InputError(f"{name}: {error}") from None

    for line, cause in _doubts(seen, formula):
        if not lenient:
            raise InputError(f"{name}:{line}: {cause}. Correct the file, or use --lenient.")
        warnings.warn(f"{name}:{line}: {cause}; read as it is.", InputWarning, stacklevel=2)
    for line, cause in _oddities(seen, formula):
        warnings.warn(f"{name}:{line}: {cause}.", InputWarning, stacklevel=2)
    if not ignore_weights:
        return _weighted(formula, seen, factor, name, deadline)
    if factor != 1:
        message = "the multiplier is no natural number, so it is dropped with the file's weights"
        warnings.warn(f"{name}: {message}.", InputWarning, stacklevel=2)
    return formula


def with_comments(formula: Formula, lines: list[str], *, ignore_weights: bool) -> Formula:
    """The formula with what these comment lines say, for clauses that another reader has read."""
    text = ["\n".join(lines).encode(errors="replace")]
    try:
        seen, _ = _tokenize(text, _COMMENTS, True, ignore_weights)
        has_weights = _is_weighted(seen.comments)
    except InputError:
        (seen, _), has_weights = _tokenize(text, _COMMENTS, True, True), True
    multiplier, factor = _multipliers(seen.comments, _COMMENTS)
    if has_weights or (factor != 1 and not ignore_weights):
        formula = replace(formula, weight_comments=tuple(lines))
    return _commented(replace(formula, multiplier=multiplier), seen.comments)


def with_weights(formula: Formula, lines: Iterable[str]) -> Formula:
    """The formula with the weights in these comment lines."""
    text = "\n".join(line for line in lines if line[:1] == "c").encode(errors="replace")
    seen, _ = _tokenize([text], _COMMENTS, True, False)
    _, factor = _multipliers(seen.comments, _COMMENTS)
    formula = _weighted(formula, seen, factor, _COMMENTS, NEVER)
    return without_hidden_weights(formula, seen.comments.projection())


def _tokenize(
    pieces: Iterable[bytes],
    name: str,
    lenient: bool,
    ignore_weights: bool,
    deadline: Deadline = NEVER,
) -> tuple[Tokenizer, array[int]]:
    seen = Tokenizer(MAX_VARIABLES, MAX_CONSTRAINED, lenient, ignore_weights)
    clauses = Clauses(deadline)
    try:
        for piece in pieces:
            clauses.add(seen.feed(piece))
        clauses.add(seen.finish())
    except Fault as fault:
        kind, line, token = fault.args
        if seen.is_wcnf and not seen.comments.has_w_lines:
            kind, line, token = "format", seen.header_line, b"wcnf"
        cause = describe(kind, token, declared_variables=seen.declared_variables)
        raise InputError(f"{name}:{line}: {cause}") from None
    except MemoryError:
        raise InputError(f"{name}: does not fit into the memory that is free.") from None
    return seen, clauses.literals


def _commented(formula: Formula, comments: Comments) -> Formula:
    if (shown := comments.projection()) is not None:
        variables = max([formula.variables, *shown[-1:]])
        formula = replace(formula, variables=variables, projection=tuple(shown))
    texts, keyed, helpers = comments.names(), comments.keyed_names(), comments.helpers
    if texts or keyed or helpers:
        formula = named(formula, texts, keyed, helpers)
    return formula


def _multipliers(comments: Comments, name: str) -> tuple[int, Fraction | int]:
    """Of the count, and of the weights. Only a natural number can be the first."""
    if not (lines := comments.multipliers()):
        return 1, 1
    from .multiplier import multiplier_of

    number = multiplier_of(lines, name)
    return (number.numerator, 1) if number.denominator == 1 and number >= 0 else (1, number)


def _is_weighted(comments: Comments) -> bool:
    return comments.has_weights or bool(comments.weighted_type_line)


def _weighted(
    formula: Formula, seen: Tokenizer, factor: Fraction | int, name: str, deadline: Deadline
) -> Formula:
    if factor == 1 and not _is_weighted(seen.comments):
        return formula
    from .weights import weighted

    return weighted(formula, seen, factor, name, deadline)


def _lines(seen: Tokenizer, formula: Formula) -> int:
    """How many clauses were read, as the header counts them: some leave the XORs out."""
    bounded = seen.clauses + seen.bounds
    return bounded if bounded == seen.declared_clauses else bounded + len(formula.xors)


def _doubts(seen: Tokenizer, formula: Formula) -> Iterable[tuple[int, str]]:
    """Signs that the formula is not the one that was meant. Only a lenient reading goes on."""
    if not seen.header_line:
        yield 1, f"there is no header, so the variables are taken to be 1 to {formula.variables}"
        return
    clauses, declared = _lines(seen, formula), seen.declared_clauses
    end = seen.last_literal_line or seen.header_line
    if clauses < declared:
        yield end, f"the input ends after {clauses} of {declared} declared clauses (cut off?)"
    elif clauses > declared and seen.is_clause_open:
        yield end, "the last clause has no closing 0, and the header does not count it (cut off?)"
    if seen.declared_shown not in (None, shown := len(formula.projection or ())):
        yield seen.header_line, f"'vp' has {shown} variables, not {seen.declared_shown} as declared"
    if formula.variables > seen.declared_variables:
        yield (
            seen.above_header_line or seen.comments.highest_shown_line,
            f"the variables go up to {formula.variables}, "
            f"but the header declares {seen.declared_variables}",
        )


def _oddities(seen: Tokenizer, formula: Formula) -> Iterable[tuple[int, str]]:
    """What is irregular, but has one plain meaning."""
    end, comments = seen.last_literal_line, seen.comments
    clauses = _lines(seen, formula)
    if seen.header_line and clauses - seen.is_clause_open > seen.declared_clauses:
        cause = f"read {clauses} clauses, though the header declares {seen.declared_clauses}"
        if formula.literals and not any(formula.literals[-2:]):
            cause += "; the last is a bare 0, which no assignment satisfies"
        yield end, cause
    if seen.is_clause_open and clauses == seen.declared_clauses:
        yield end, "the last clause has no closing 0; read it as it is"
    if seen.ignored_line:
        yield seen.ignored_line, "ignored the text after '%', which ends the input"
    if comments.unknown_line:
        yield (
            comments.unknown_line,
            "ignored this 'c p' line, which is no projection or weight",
        )
    if comments.projected_type_line and formula.projection is None:
        yield comments.projected_type_line, "'c t pmc' has no 'c p show'; every variable is shown"
