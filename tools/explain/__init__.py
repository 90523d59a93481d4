"""Shows what the paper's algorithm does to a formula: as text, as a picture, or as a table."""

from .report import View, as_text, drawn
from .table import clause_table

__all__ = ["View", "as_text", "clause_table", "drawn"]
