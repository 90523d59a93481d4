"""Runs the tokenizer, and judges what it saw as a whole: accept, warn or refuse."""

from __future__ import annotations

import os
import warnings
from array import array
from collections.abc import Iterable
from contextlib import closing

from cofactor.common.errors import InputError, InputWarning
from cofactor.common.formula import Formula
from cofactor.kernel.dimacs import Fault, Tokenizer

from .source import Source

MAX_VARIABLES = 10_000_000
MAX_BYTES = 1 << 30
"""Of the input once it is unpacked."""


def read(
    path: str | os.PathLike[str], *, lenient: bool = False, ignore_weights: bool = False
) -> Formula:
    """The formula in a file, or on stdin for "-"."""
    source = Source(path, MAX_BYTES)
    with closing(source.pieces()) as pieces:
        return parse(pieces, source.name, lenient=lenient, ignore_weights=ignore_weights)


def parse(
    pieces: Iterable[bytes], name: str, *, lenient: bool = False, ignore_weights: bool = False
) -> Formula:
    """The formula in a text that is cut anywhere. `name` is what messages call it."""
    seen = Tokenizer(MAX_VARIABLES, lenient, ignore_weights)
    literals = array("i")
    try:
        for piece in pieces:
            literals.frombytes(seen.feed(piece))
        literals.frombytes(seen.finish())
    except Fault as fault:
        from .messages import describe

        kind, line, token = fault.args
        cause = describe(
            kind, token, declared_variables=seen.declared_variables, max_variables=MAX_VARIABLES
        )
        raise InputError(f"{name}:{line}: {cause}") from None
    except MemoryError:
        raise InputError(f"{name}: does not fit into the memory that is free.") from None
    if not seen.header_line and not seen.last_literal_line:
        raise InputError(
            f"{name}:1: holds no formula: expected the header 'p cnf VARIABLES CLAUSES'. "
            "Check that it is the right file."
        )
    if seen.is_clause_open:
        literals.append(0)

    projection = seen.comments.projection()
    variables = max(seen.declared_variables, seen.highest_variable, *(projection or [0])[-1:])
    formula = Formula(
        variables,
        literals,
        None if projection is None else tuple(projection),
        {v: _decode(text) for v, text in seen.comments.names().items() if v <= variables},
    )
    for line, cause in _doubts(seen, formula):
        if not lenient:
            raise InputError(f"{name}:{line}: {cause}. Correct the file, or use --lenient.")
        warnings.warn(f"{name}:{line}: {cause}; read as it is.", InputWarning, stacklevel=2)
    for line, cause in _oddities(seen, formula):
        warnings.warn(f"{name}:{line}: {cause}.", InputWarning, stacklevel=2)
    return formula


def _doubts(seen: Tokenizer, formula: Formula) -> Iterable[tuple[int, str]]:
    """Signs that the formula is not the one that was meant. Only a lenient reading goes on."""
    if not seen.header_line:
        yield 1, f"there is no header, so the variables are taken to be 1 to {formula.variables}"
        return
    clauses, declared = seen.clauses + seen.is_clause_open, seen.declared_clauses
    end = seen.last_literal_line or seen.header_line
    if clauses < declared:
        yield end, f"the input ends after {clauses} of {declared} declared clauses (cut off?)"
    elif clauses > declared and seen.is_clause_open:
        yield end, "the last clause has no closing 0, and the header does not count it (cut off?)"
    if formula.variables > seen.declared_variables:
        yield (
            seen.above_header_line or seen.comments.highest_shown_line,
            f"the variables go up to {formula.variables}, "
            f"but the header declares {seen.declared_variables}",
        )


def _oddities(seen: Tokenizer, formula: Formula) -> Iterable[tuple[int, str]]:
    """What is irregular, but has one plain meaning."""
    end, comments = seen.last_literal_line, seen.comments
    if seen.header_line and seen.clauses > seen.declared_clauses:
        cause = f"read {seen.clauses} clauses, though the header declares {seen.declared_clauses}"
        if not any(formula.literals[-2:]):
            cause += "; the last is a bare 0, which no assignment satisfies"
        yield end, cause
    if seen.is_clause_open and seen.clauses + 1 == seen.declared_clauses:
        yield end, "the last clause has no closing 0; read it as it is"
    if seen.ignored_line:
        yield seen.ignored_line, "ignored the text after '%', which ends the input"
    if comments.multiplier_line:
        yield comments.multiplier_line, "counts are not multiplied as 'c MUST MULTIPLY BY' asks"
    if comments.projected_type_line and formula.projection is None:
        yield comments.projected_type_line, "'c t pmc' has no 'c p show'; every variable is shown"


def _decode(name: bytes) -> str:
    try:
        return name.decode()
    except UnicodeDecodeError:
        return name.decode("cp1252", "backslashreplace")
