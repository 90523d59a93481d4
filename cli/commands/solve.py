from typing import TYPE_CHECKING

from cofactor.cli.options import (
    Cubes,
    Extend,
    FileOrSaved,
    InputOptions,
    Names,
    OutputFormat,
    OutputPath,
    Place,
    SatExitCodes,
    Search,
    Selection,
    Timeout,
)

if TYPE_CHECKING:
    from cofactor.answers.stored import Stored


def solve(
    file: FileOrSaved,
    inputs: InputOptions,
    selection: Selection,
    search: Search,
    place: Place,
    format: OutputFormat = "dimacs",
    cubes: Cubes = False,
    names: Names = False,
    extend: Extend = False,
    output: OutputPath = None,
    sat_exit_codes: SatExitCodes = False,
    timeout: Timeout = None,
) -> None:
    """Print every solution, as it is found.

    With --offset or --shard the search runs to its end in this one process first, so that every
    run has the same order.

    Example: cofactor solve model.cnf --format csv --names -o products.csv
    """
    from cofactor.answers.answer import Answer
    from cofactor.answers.feed import Feed
    from cofactor.answers.listing import Listing
    from cofactor.cli.display.progress import Progress
    from cofactor.cli.searching import follow, stored_answer
    from cofactor.cli.stopping import Stop
    from cofactor.cli.writing import Writer, output_to
    from cofactor.common.machine import usable_cores
    from cofactor.formats.output.formats import Format

    stop, window = Stop(timeout), selection.window()
    options = search.options(streamed=not window.needs_whole)
    spelling = Format(format, cubes, names, extend)
    spelling.check()
    answer: Stored | Answer | Feed
    if stored := stored_answer(file, inputs, options.memory):
        answer, news = stored, stored.segments
    elif window.needs_whole:
        answer = Answer.of_search(inputs.load(file, timeout), options)
        news = answer.segments
    else:
        answer = Feed(inputs.load(file, timeout), options.memory)
        news = answer.news
    with output_to(output, file, tidy=bool(place.redis)) as sink, Progress() as progress:
        threads = place.workers or usable_cores()
        writer = Writer(Listing(answer.formula, spelling, window, sink, threads), stop, progress)
        awaited = window.limit is not None or sink.is_terminal or sink.is_pipe
        if isinstance(answer, Answer | Feed):
            with stop:
                follow(
                    answer,
                    options,
                    place,
                    progress,
                    stop.seconds_left,
                    on_update=lambda: writer.catch_up(answer, news),
                    eager=awaited and not window.needs_whole,
                    repeatable=window.needs_whole,
                )
        with stop:
            writer.catch_up(answer, news)
        code = writer.close(answer, sat_exit_codes)
    raise SystemExit(code)
