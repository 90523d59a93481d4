"""The reference engine: the paper's Decompose, corrected, in Python with python-sat.

Read decompose.py first. docs/algorithm.md lists where it departs from the paper, and why.
"""

from .engine import ReferenceEngine
from .records import make_plan

__all__ = ["ReferenceEngine", "make_plan"]
