"""Writes answers out: the formats, the part of a list that is wanted, and where it goes."""
