"""Reads DIMACS CNF as people save it. docs/input.md has the rules."""

from .reader import parse, read, with_comments
from .source import File, Source

__all__ = ["File", "Source", "parse", "read", "with_comments"]
