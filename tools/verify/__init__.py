"""Judges a list of solutions with python-sat alone. It shares no search code with the engines."""

from .judge import Verdict, verify

__all__ = ["Verdict", "verify"]
