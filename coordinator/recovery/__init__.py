"""Keeps jobs going when processes die: the decisions, and those who carry them out."""
