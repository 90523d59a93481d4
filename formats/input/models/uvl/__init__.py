"""Reads feature models in the Universal Variability Language. docs/models.md has the rules."""

from .reader import parse, read, recognises

__all__ = ["parse", "read", "recognises"]
