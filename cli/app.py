"""The `cofactor` command: loads the subcommand that is named, and turns errors into exit codes."""

import gc
import os
import sys
import warnings
from importlib import import_module
from typing import Annotated, NoReturn

import typer

from .. import __version__
from ..common.errors import CofactorError, IncompleteError, InputError, InputWarning
from .console import Exit, say
from .groups import spread_groups

COMMANDS = {
    "Ask about a formula": ["solve", "count", "sample", "marginals", "export", "verify", "explain"],
    "Run jobs": ["submit", "status", "results", "cancel", "resume", "delete"],
    "Run a cluster": ["worker", "coordinator", "down"],
}
PANELS = {name: panel for panel, names in COMMANDS.items() for name in names}


def print_version(wanted: bool) -> None:
    if wanted:
        print(f"cofactor {__version__}")
        raise typer.Exit


def cofactor(
    version: Annotated[
        bool, typer.Option("--version", callback=print_version, help="Print the version.")
    ] = False,
) -> None:
    """Find, count and sample all solutions of a CNF formula.

    Example: cofactor solve model.cnf --limit 10
    """


def build(arguments: list[str]) -> typer.Typer:
    """Start-up is most of a small job's time, so a command that is named is loaded alone."""
    app = typer.Typer(
        callback=cofactor,
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    first = arguments[0] if arguments else ""
    for name in [first] if first in PANELS else [] if first == "--version" else PANELS:
        command = getattr(import_module(f".commands.{name}", __package__), name)
        app.command(name, rich_help_panel=PANELS[name])(spread_groups(command))
    return app


def show_warning(message: Warning | str, *_: object, **__: object) -> None:
    say(f"warning: {message}")


def run(arguments: list[str]) -> int:
    try:
        try:
            return int(build(arguments)(arguments, prog_name="cofactor") or Exit.ANSWERED)
        finally:
            sys.stdout.flush()
    except SystemExit as stop:
        # Typer exits with 1 when the reader of the output has left, which is no failure here.
        if not isinstance(stop.__context__, BrokenPipeError):
            raise
    except BrokenPipeError:
        pass
    except KeyboardInterrupt:
        return Exit.INTERRUPTED
    except Exception as error:
        if os.environ.get("COFACTOR_DEBUG"):
            raise
        return report(error)
    return Exit.ANSWERED


def report(error: Exception) -> Exit:
    if isinstance(error, CofactorError):
        say(f"error: {error}")
    elif isinstance(error, OSError):
        place = f"{error.filename}: " if error.filename else ""
        say(f"error: {place}{error.strerror or error}")
    elif isinstance(error, MemoryError):
        say(
            "error: out of memory: `count` needs far less than `solve`, and --memory caps the cache"
        )
    else:
        say(f"error: {error!r} is a bug in Cofactor: COFACTOR_DEBUG=1 shows where it arose")
    if isinstance(error, InputError):
        return Exit.BAD_INPUT
    return Exit.INCOMPLETE if isinstance(error, IncompleteError) else Exit.FAILED


def main() -> NoReturn:
    warnings.showwarning = show_warning
    warnings.simplefilter("always", InputWarning)
    try:
        sys.exit(run(sys.argv[1:]))
    finally:
        # Python flushes once more as it exits, and would complain of a closed pipe or a full disk.
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
        gc.freeze()  # spares the last collection, a tenth of a small job's time
