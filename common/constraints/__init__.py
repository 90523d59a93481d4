"""Turns XORs, bounds and weighted sums into clauses, with helper variables that they define."""

from .encoding import encode
from .sweep import renumbered_for_sweep, suits_sweep

__all__ = ["encode", "renumbered_for_sweep", "suits_sweep"]
