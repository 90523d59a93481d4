"""Spells answers in the output formats, and writes them to a file or a pipe."""
