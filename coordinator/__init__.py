"""Submits jobs, watches and recovers them, and patches their answers together."""
