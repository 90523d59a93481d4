"""The set of cofactors of f relative to g (Definition 1 and Lemma 1)."""

from __future__ import annotations

from dataclasses import dataclass

from cofactor.common.errors import InputError

from .function import Function, as_function


@dataclass(frozen=True, repr=False)
class Cofactors:
    """The paper's Ξ(f, g): all functions that agree with f wherever g is 1."""

    least: Function
    greatest: Function

    def __contains__(self, alpha: Function | int) -> bool:
        return self.least <= alpha and self.greatest >= alpha

    @property
    def size(self) -> int:
        """How many members there are among the functions of the variables of f and g."""
        return 1 << (self.greatest ^ self.least).count

    def member(self, p: Function | int) -> Function:
        """fg + pg'. Every member has this form."""
        return self.least | self.greatest & p

    def __repr__(self) -> str:
        return f"[{self.least}, {self.greatest}]"


def cofactors(f: Function | int, g: Function | int) -> Cofactors:
    """The interval [fg, f + g']."""
    f, g = as_function(f), as_function(g)
    if g == 0:
        raise InputError("cofactors are relative to a function other than 0")
    return Cofactors(f & g, f | ~g)
