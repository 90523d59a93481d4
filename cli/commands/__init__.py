"""One file a command: `NAME.py` has a function `NAME`, whose docstring is its help."""

from importlib import import_module

from cofactor.cli.parsing.parameters import Command

_LISTED = {
    "Ask about a formula": [
        "solve",
        "count",
        "sample",
        "cover",
        "marginals",
        "best",
        "analyze",
        "why",
        "diff",
        "export",
        "save",
        "convert",
        "verify",
        "explain",
    ],
    "Run jobs": ["submit", "status", "results", "cancel", "resume", "delete"],
    "Run a cluster": ["worker", "coordinator", "down"],
}
PANELS = {name: panel for panel, names in _LISTED.items() for name in names}

WITHOUT_TYPER = (*_LISTED["Ask about a formula"], "results")
"""These never import typer, so a correct command line can take the shortcut."""


def load(name: str) -> Command:
    command: Command = getattr(import_module(f".{name}", __name__), name)
    return command
