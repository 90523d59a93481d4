"""The `cofactor` command: loads the subcommand that is named, and turns errors into exit codes."""

import gc
import os
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NoReturn

from cofactor import __version__
from cofactor.common.errors import CofactorError, IncompleteError, InputError, InputWarning
from cofactor.formats.output.sink import STDOUT

from . import commands
from .display.console import Exit, discard, open_closed_streams, say
from .parsing import shortcut
from .parsing.parameters import call


def dispatch(arguments: list[str]) -> None:
    """Start-up is most of a small job's time, so nothing is loaded that the line does not need."""
    name = arguments[0] if arguments else ""
    if name == "--version":
        print(f"cofactor {__version__}")
        return
    if name in commands.WITHOUT_TYPER:
        with _loading():
            command = commands.load(name)
            values = shortcut.read(command, arguments[1:])
        if values:
            call(command, values)
            return

    with _loading():
        from .parsing.typer_app import build

        names = [name] if name in commands.PANELS else commands.PANELS
        app = build((commands.load(name), commands.PANELS[name]) for name in names)
    app(arguments, prog_name="cofactor")


@contextmanager
def _loading() -> Iterator[None]:
    """Imports make no garbage, and looking for it takes a tenth of their time."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()


def show_warning(message: Warning | str, *_: object, **__: object) -> None:
    say(f"warning: {message}")


def run(arguments: list[str]) -> int:
    try:
        try:
            dispatch(arguments)
        finally:
            sys.stdout.flush()
    except SystemExit as stop:
        # Typer exits with 1 when the reader of the output has left, which is no failure here.
        if not isinstance(stop.__context__, BrokenPipeError):
            raise
    except BrokenPipeError:
        pass
    except KeyboardInterrupt as interrupt:
        for note in getattr(interrupt, "__notes__", ()):
            say(f"partial: interrupted; {note}")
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
        say("error: out of memory: give a lower --memory, or allow the process more")
    else:
        say(f"error: {error!r} is a bug in Cofactor: COFACTOR_DEBUG=1 shows where it arose")
    if isinstance(error, InputError):
        return Exit.BAD_INPUT
    return Exit.INCOMPLETE if isinstance(error, IncompleteError) else Exit.FAILED


def main() -> NoReturn:
    open_closed_streams()
    sys.set_int_max_str_digits(0)  # An --offset may be as long as a count.
    warnings.showwarning = show_warning
    warnings.simplefilter("always", InputWarning)
    try:
        sys.exit(run(sys.argv[1:]))
    finally:
        # Python flushes once more as it exits, and would complain of a closed pipe or a full disk.
        discard(STDOUT)
        gc.freeze()  # spares the last collection, a tenth of a small job's time
