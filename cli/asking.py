"""From a command's arguments to its question, and to the place where the answer goes."""

import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import NamedTuple

from cofactor.answers.sources import names_a_job
from cofactor.api.question import Question
from cofactor.common.errors import InputError
from cofactor.formats.output.sink import Sink, open_sink

from .display.progress import Progress
from .options import InputOptions, Place, Search
from .stopping import Stop, tidy_termination


class Asked(NamedTuple):
    question: Question
    sink: Sink
    stop: Stop
    progress: Progress


@contextmanager
def asking(
    source: str | None,
    inputs: InputOptions,
    search: Search,
    place: Place,
    output: Path | None,
    *,
    weights: Path | None = None,
    extend: bool = False,
    also_read: Path | str | None = None,
    sync: bool = False,
    tidy: bool = False,
) -> Iterator[Asked]:
    """The timeout holds for the whole block. `tidy` unwinds it at SIGTERM, as a file does."""
    if output and any(_is_same_file(output, str(r)) for r in (source, weights, also_read) if r):
        raise InputError(f"writing to {output} would replace the input: choose another name")
    if place.redis or names_a_job(source or ""):
        from cofactor.common.logs import log_as_command

        log_as_command()
    stop, progress = Stop(search.timeout), Progress(place.stats)
    question = Question(
        source,
        inputs.problem(),
        search.options(),
        weights,
        extend,
        place.redis,
        place.workers,
        stop,
        progress,
    )
    with ExitStack() as stack:
        if output or tidy:
            stack.enter_context(tidy_termination())
        with open_sink(output, sync=sync) as sink, progress, stop.enforced():
            yield Asked(question, sink, stop, progress)


def _is_same_file(path: Path, source: str) -> bool:
    try:
        read = os.fstat(0) if source == "-" else Path(source).stat()
        return path.is_file() and os.path.samestat(path.stat(), read)
    except OSError:
        return False
