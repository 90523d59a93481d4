"""A command's last word, and its exit code."""

from cofactor.formats.output.sink import Sink

from .display.console import Exit, say


def tell_partial(sink: Sink, note: str, shown: bool) -> None:
    """Say it on stderr, unless the same terminal has just shown it."""
    sink.mark_partial()
    if not (shown and sink.is_terminal):
        say(f"partial: {note}{f'; kept in {sink.path}' if sink.path and sink.is_file else ''}")


def answered(count: int, sat_exit_codes: bool) -> Exit:
    if not sat_exit_codes:
        return Exit.ANSWERED
    return Exit.SATISFIABLE if count else Exit.UNSATISFIABLE
