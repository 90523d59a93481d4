"""Find, count and sample all solutions of a CNF formula."""

__version__ = "0.1.0"
