"""Reads a d-DNNF as d4 or c2d write it. It is a formula that brings the graph of its solutions."""

from .reader import parse, read, recognises

__all__ = ["parse", "read", "recognises"]
