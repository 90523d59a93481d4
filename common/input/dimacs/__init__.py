"""Reads DIMACS CNF as people save it. docs/input.md has the rules."""

from .reader import MAX_BYTES, MAX_VARIABLES, parse, read
from .source import Source

__all__ = ["MAX_BYTES", "MAX_VARIABLES", "Source", "parse", "read"]
