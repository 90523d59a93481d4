"""Runs one job for a caller who waits: in this process, or through Redis."""
