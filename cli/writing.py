"""Writes solutions for a command, with its warnings, its last word and its exit code."""

from collections.abc import Callable

from cofactor.answers.answer import Result
from cofactor.answers.listing import Listing
from cofactor.answers.window import Window
from cofactor.api.ask import Listed
from cofactor.common import defaults
from cofactor.common.graph.segments import Segments
from cofactor.common.machine import usable_cores
from cofactor.common.numbers import brief, decimal
from cofactor.formats.output.formats import Format

from .asking import Asked
from .display.console import Exit, say
from .display.progress import Progress
from .ending import answered, tell_partial
from .stopping import Stop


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
                progress.show_step(listing.written / listing.planned, facts)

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


def write_solutions(
    asked: Asked, listed: Listed, format: Format, window: Window, sat_exit_codes: bool
) -> Exit:
    question, sink, stop, progress = asked
    threads = question.workers or usable_cores()
    listing = Listing(listed.formula, format, window, sink, threads, stop)
    writer = Writer(listing, stop, progress)
    is_awaited = window.limit is not None or sink.is_terminal or sink.is_pipe
    with stop, listed.search(is_awaited, window.limit) as steps:
        for _ in steps:
            if not writer.catch_up(listed.answer, listed.news):
                break
    with stop:
        writer.catch_up(listed.answer, listed.news)
    return writer.close(listed.answer, sat_exit_codes)
