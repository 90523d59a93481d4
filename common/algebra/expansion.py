"""Expansions over a base (section 2), and the consistency test that they give (section 3)."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import reduce
from typing import NamedTuple

from cofactor.common.errors import InputError

from .cofactors import cofactors
from .function import Function, Point, as_function, literals_of


class CoverError(InputError):
    """A base misses a point that it has to cover."""

    def __init__(self, what: str, point: Point) -> None:
        super().__init__(what, point)
        self.point = point

    def __str__(self) -> str:
        where = ", ".join(f"{name}={value}" for name, value in self.point.items())
        return f"the base does not cover {self.args[0]}: it misses the point {where or '()'}"


class Witness(NamedTuple):
    """An index i, from 0, whose system alpha_i = 1, g_i = 1 is consistent, and a solution of it."""

    index: int  # type: ignore[assignment]  # hides tuple.index
    solution: Point


@dataclass(frozen=True, repr=False)
class Expansion:
    """f as the sum of alpha_i g_i, where each alpha_i is a cofactor of f relative to g_i.

    Expansions over one base combine with `&`, `|`, `^` and `~`, a coefficient at a time.
    """

    base: tuple[Function, ...]
    coefficients: tuple[Function, ...]

    def sum(self) -> Function:
        """The function that was expanded."""
        return _sum(alpha & g for alpha, g in self._pairs())

    def dual(self) -> Function:
        """The product of all alpha_i + g_i'. It is the same function, if the base sums to 1."""
        _require_cover(self.base, ~self.sum(), "f', as the dual needs")
        return ~_sum(~(alpha | ~g) for alpha, g in self._pairs())

    def witnesses(self) -> Iterator[Witness]:
        """One for each index whose system is consistent."""
        zero = self.sum() & 0  # It brings in every variable, so that a solution is a whole point.
        for index, (alpha, g) in enumerate(self._pairs()):
            if (solution := next((zero | alpha & g).solutions(), None)) is not None:
                yield Witness(index, solution)

    def __and__(self, other: Expansion) -> Expansion:
        return self._combine(operator.and_, other)

    def __or__(self, other: Expansion) -> Expansion:
        return self._combine(operator.or_, other)

    def __xor__(self, other: Expansion) -> Expansion:
        return self._combine(operator.xor, other)

    def __invert__(self) -> Expansion:
        _require_cover(self.base, ~self.sum(), "f', as the complement needs")
        return Expansion(self.base, tuple(~alpha for alpha in self.coefficients))

    def __repr__(self) -> str:
        return " + ".join(f"({alpha})({g})" for alpha, g in self._pairs()) or "0"

    def _pairs(self) -> Iterator[tuple[Function, Function]]:
        return zip(self.coefficients, self.base, strict=True)

    def _combine(
        self, operation: Callable[[Function, Function], Function], other: Expansion
    ) -> Expansion:
        base = _common_base([self, other])
        return Expansion(base, tuple(map(operation, self.coefficients, other.coefficients)))


def expand(
    f: Function | int,
    base: Iterable[Function | int],
    coefficients: Iterable[Function | int] | None = None,
) -> Expansion:
    """Theorem 1: expand f over any base whose sum covers it, or raise `CoverError`.

    Any cofactors will do as `coefficients`. The default is f/g for a term g, and else fg.
    """
    f, G = as_function(f), tuple(map(as_function, base))
    allowed = [cofactors(f, g) for g in G]
    _require_cover(G, f, "f")
    if coefficients is None:
        return Expansion(G, tuple(f & g if literals_of(g) is None else f / g for g in G))
    alphas = tuple(map(as_function, coefficients))
    if len(alphas) != len(G):
        raise InputError(f"the base needs {len(G)} coefficients, not {len(alphas)}")
    for alpha, interval in zip(alphas, allowed, strict=True):
        if alpha not in interval:
            raise InputError(f"{alpha} is no cofactor: it lies outside {interval}")
    return Expansion(G, tuple(f & 0 | alpha for alpha in alphas))


def boole_shannon(f: Function, x: Function) -> Expansion:
    """f = (f/x)x + (f/x')x'. With any function in the place of x, this is Proposition 2."""
    return expand(f, [x, ~x])


def is_orthonormal(base: Iterable[Function]) -> bool:
    """Whether the functions sum to 1, and no two of them share a point."""
    total = as_function(0)
    for phi in base:
        if total & phi != 0:
            return False
        total |= phi
    return total == 1


def orthonormal_expansion(f: Function, base: Iterable[Function]) -> Expansion:
    """`expand`, for a base that is checked to be orthonormal. Then `dual` is defined too."""
    G = tuple(base)
    _require_cover(G, as_function(1), "1, as an orthonormal one does")
    if not is_orthonormal(G):
        raise InputError("the base is not orthonormal, as its functions overlap: use expand")
    return expand(f, G)


def compose(f: Function, inner: Mapping[str, Expansion]) -> Expansion:
    """f(h1, ..., hn), from expansions of the h's over one base that sums to 1."""
    base = _common_base(list(inner.values()))
    _require_cover(base, as_function(1), "1, as composition needs")
    columns = zip(*(h.coefficients for h in inner.values()), strict=True)
    betas = (dict(zip(inner, column, strict=True)) for column in columns)
    return Expansion(base, tuple(map(f.substitute, betas)))


def consistency(f: Function, base: Iterable[Function]) -> Witness | None:
    """Theorem 2: the first index whose system is consistent. None if f = 1 has no solution.

    An orthonormal base gives Corollary 1, and q(C) of a clause of f gives Corollary 2.
    """
    return next(expand(f, base).witnesses(), None)


def _sum(functions: Iterable[Function]) -> Function:
    return reduce(operator.or_, functions, as_function(0))


def _require_cover(base: Iterable[Function], f: Function, what: str) -> None:
    if (missed := next((f & ~_sum(base)).solutions(), None)) is not None:
        raise CoverError(what, missed)


def _common_base(expansions: list[Expansion]) -> tuple[Function, ...]:
    if not expansions or not all(isinstance(e, Expansion) for e in expansions):
        raise TypeError("expected one or more expansions: make them with expand(f, base)")
    if any(e.base != expansions[0].base for e in expansions):
        raise InputError("the expansions have different bases: expand all over the same one")
    return expansions[0].base
