"""The options that make a formula of a source. Every question takes all of them."""

from collections.abc import Iterable, Sequence
from typing import Any, TypedDict

from .literals import Spec

Xors = Iterable[Iterable[int | str]]
Bounds = Iterable[tuple[Iterable[int | str], int] | Sequence[Any]]


class Problem(TypedDict, total=False):
    """Each field is a keyword in Python. None and False mean the same as leaving it out."""

    variables: int | None
    """Adds free variables up to this number."""
    xors: Xors | None
    at_least: Bounds | None
    at_most: Bounds | None
    project: Spec | None
    """Replaces the source's own projection."""
    no_project: bool
    no_helpers: bool
    assume: Spec | None
    """Each of these literals becomes a unit clause."""
    lenient: bool
    ignore_weights: bool
