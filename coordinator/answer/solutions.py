"""Where the pickles of 0.1.0 look for `Solutions._unpickle`."""

from cofactor.api.solutions import Solutions

__all__ = ["Solutions"]
