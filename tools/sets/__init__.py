"""Makes one formula of two, whose solutions are the intersection, union or difference of theirs."""

from .algebra import Operator, Pair

__all__ = ["Operator", "Pair"]
