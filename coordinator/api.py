"""Where the pickles of 0.1.0 look for the functions."""

from cofactor.api.functions import count, cover, load, solve, stream, weighted_count

__all__ = ["count", "cover", "load", "solve", "stream", "weighted_count"]
