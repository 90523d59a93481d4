"""Reads DIMACS CNF as people save it. docs/input.md has the rules."""

from .reader import parse, read, recognises, with_comments

__all__ = ["parse", "read", "recognises", "with_comments"]
