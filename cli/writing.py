"""Writes solutions or a count for a command, with its warnings, its last word and its exit code."""

import os
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from cofactor.answers.answer import Result
from cofactor.answers.listing import Listing
from cofactor.common import defaults
from cofactor.common.errors import InputError
from cofactor.common.graph.segments import Segments
from cofactor.common.numbers import brief, decimal
from cofactor.formats.output.formats import competition_lines
from cofactor.formats.output.sink import Sink, open_sink

from .display.console import Exit, say
from .display.progress import Progress, bar, clock
from .stopping import Stop, tidy_termination


@contextmanager
def output_to(
    path: Path | None,
    source: str,
    table: Path | None = None,
    *,
    sync: bool = False,
    tidy: bool = False,
) -> Iterator[Sink]:
    if path and any(_is_same_file(path, str(read)) for read in (source, table) if read):
        raise InputError(f"writing to {path} would replace the input: choose another name")
    with ExitStack() as stack:
        if path or tidy:
            stack.enter_context(tidy_termination())
        yield stack.enter_context(open_sink(path, sync=sync))


def _is_same_file(path: Path, source: str) -> bool:
    try:
        read = os.fstat(0) if source == "-" else Path(source).stat()
        return path.is_file() and os.path.samestat(path.stat(), read)
    except OSError:
        return False


class Writer:
    """Drives a listing until it is done or must stop."""

    def __init__(self, listing: Listing, stop: Stop, progress: Progress) -> None:
        self._listing, self._stop, self._progress = listing, stop, progress
        self._warned = False
        self._finished = False

    def catch_up(self, answer: Result, news: Callable[[], Segments]) -> bool:
        """Write what is new. False means that no more is wanted."""
        listing = self._listing
        if listing.written < listing.planned or listing.is_full:
            return False
        listing.sink.check_reader()
        if answer.complete or not listing.window.needs_whole:
            listing.plan(news())
        self._warn_of_length(answer.complete)
        self.write()
        # Ctrl-C may have fallen between taking solutions from the answer and planning them.
        ended = (answer.complete or listing.is_full) and not self._stop.interrupted
        caught_up = listing.written == listing.planned
        self._finished = caught_up and ended
        return caught_up and not self._finished

    def write(self) -> None:
        listing, progress = self._listing, self._progress
        if listing.sink.is_terminal and listing.written < listing.planned:
            progress.clear()
        for _ in self._stop.pace(listing.write()):
            if progress.is_due and not listing.sink.is_terminal:
                facts = f"wrote {brief(listing.written)} of {brief(listing.planned)} {listing.noun}"
                progress.show(
                    bar(listing.written / listing.planned, facts, clock(progress.seconds))
                )

    def close(self, answer: Result, sat_exit_codes: bool) -> Exit:
        listing = self._listing
        self._progress.clear()
        cut_short = None if self._finished else self._stop.reason
        note = listing.note(answer.count, answer.complete, cut_short)
        listing.close(answer.count, answer.complete, note)
        if self._finished:
            return answered(answer.count, sat_exit_codes)
        tell_partial(listing.sink, str(note), shown=listing.format.name == "dimacs")
        return self._stop.exit

    def _warn_of_length(self, complete: bool) -> None:
        listing, sink = self._listing, self._listing.sink
        most = (
            defaults.TOO_MUCH_FOR_A_TERMINAL if sink.is_terminal else defaults.TOO_MUCH_FOR_A_FILE
        )
        if self._warned or listing.planned_bytes < most or not (sink.is_terminal or sink.is_file):
            return
        self._warned = True
        self._progress.clear()
        length = decimal(listing.planned) if listing.planned < 10**40 else brief(listing.planned)
        say(
            f"warning: this list has {'' if complete else 'at least '}{length} {listing.noun}, "
            f"some {brief(listing.planned_bytes // 10**9)} GB. "
            "For less, use --cubes, --limit N or `cofactor sample`"
        )


def write_count(
    answer: Result, competition: bool, sink: Sink, stop: Stop, sat_exit_codes: bool
) -> Exit:
    """A bare number is always exact: a lower bound comes only in words."""
    count, complete = answer.count * answer.formula.multiplier, answer.complete
    note = f"{stop.reason}; there are at least {decimal(count)} solutions" if not complete else ""
    if competition:
        lines = competition_lines(answer.formula, count, complete)
    else:
        lines = [decimal(count)] if complete else []
    return close_count(lines, note, count, competition, sink, stop, sat_exit_codes)


def close_count(
    lines: list[str],
    note: str,
    count: int,
    competition: bool,
    sink: Sink,
    stop: Stop,
    sat_exit_codes: bool,
) -> Exit:
    """There is a `note` only if the count is not known."""
    if note and (competition or (sink.path and sink.is_file)):
        lines.append(f"c partial: {note}")
    sink.write("".join(f"{line}\n" for line in lines).encode())
    if not note:
        return answered(count, sat_exit_codes)
    tell_partial(sink, note, shown=competition)
    return stop.exit


def tell_partial(sink: Sink, note: str, shown: bool) -> None:
    """Say it on stderr, unless the same terminal has just shown it."""
    sink.mark_partial()
    if not (shown and sink.is_terminal):
        say(f"partial: {note}{f'; kept in {sink.path}' if sink.path and sink.is_file else ''}")


def answered(count: int, sat_exit_codes: bool) -> Exit:
    if not sat_exit_codes:
        return Exit.ANSWERED
    return Exit.SATISFIABLE if count else Exit.UNSATISFIABLE
