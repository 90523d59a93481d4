"""Turns XOR and cardinality constraints into clauses, with helper variables that they define."""

from .encoding import encode
from .sweep import suits_sweep

__all__ = ["encode", "suits_sweep"]
