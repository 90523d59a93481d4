"""A command's last word, and its exit code."""

from cofactor.common.formula import Formula
from cofactor.common.numbers import plural
from cofactor.formats.input.labels import labels_of, word_of
from cofactor.formats.output.sink import Sink

from .display.console import Exit, say


def tell_partial(sink: Sink, note: str, shown: bool) -> None:
    """Say it on stderr, unless the same terminal has just shown it."""
    sink.mark_partial()
    if not (shown and sink.is_terminal):
        say(f"partial: {note}{f'; kept in {sink.path}' if sink.path and sink.is_file else ''}")


def pointer_to_why(claim: str = "") -> str:
    quoted = claim and " '{}'".format(claim.replace("'", "'\\''"))
    return f"`cofactor why SOURCE{quoted}` gives the reason"


def point_to_why() -> None:
    say(f"note: the formula has no solution: {pointer_to_why()}")


def point_to_why_false(formula: Formula, variables: list[int]) -> None:
    """Among minimal solutions that is no news, and `why` has no answer."""
    if variables and not formula.extremal:
        pointer = pointer_to_why(word_of(-variables[0], labels_of(formula)))
        say(f"note: {plural(len(variables), 'variable')} can never be true: {pointer}")


def answered(count: int, sat_exit_codes: bool) -> Exit:
    if not sat_exit_codes:
        return Exit.ANSWERED
    return Exit.SATISFIABLE if count else Exit.UNSATISFIABLE
