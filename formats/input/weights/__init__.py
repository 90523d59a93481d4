"""Weights and costs as people give them: in a formula's file, in a table, or from Python."""
