"""Reads a table of literals and their costs or weights, as spreadsheets and people save it.

No cell is judged alone: the separator, the columns and the notation of numbers are each settled
from the whole table. docs/weights.md has the rules.
"""

from .reader import read_table

__all__ = ["read_table"]
