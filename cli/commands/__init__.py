"""One file a command: `NAME.py` has a function `NAME`, whose docstring is its help."""
