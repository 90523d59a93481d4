"""Turns XORs, bounds and weighted sums into clauses, with helper variables that they define."""

from .encoding import encode, encoding_to_plan

__all__ = ["encode", "encoding_to_plan"]
