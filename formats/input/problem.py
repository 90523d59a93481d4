"""The options that make a formula of a source. Every question takes all of them."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal, TypedDict

from .literals import Spec

Xors = Iterable[Iterable[int | str]]
Bounds = Iterable[tuple[Iterable[int | str], int] | Sequence[Any]]
InputFormat = Literal["dimacs", "aiger", "uvl", "xml", "bench", "bnet", "opb", "nnf"]


class Problem(TypedDict, total=False):
    """Each field is a keyword in Python. None and False mean the same as leaving it out."""

    variables: int | None
    """Adds free variables up to this number."""
    names: Mapping[int, str] | Iterable[str] | None
    where: str | Iterable[str] | None
    """Expressions that must hold. With no source, their names are the variables."""
    xors: Xors | None
    at_least: Bounds | None
    at_most: Bounds | None
    project: Spec | None
    """Replaces the source's own projection."""
    no_project: bool
    no_helpers: bool
    no_abstract: bool
    assume: Spec | None
    """Each of these literals becomes a unit clause."""
    minimal: bool
    """Of what all the rest leaves, only those whose true shown variables have no smaller set."""
    maximal: bool
    free_outputs: bool
    """A circuit's outputs are variables, and need not be true."""
    input_format: InputFormat | None
    lenient: bool
    ignore_weights: bool
