from cofactor.cli.options import (
    Cubes,
    File,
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


def solve(
    file: File,
    inputs: InputOptions,
    selection: Selection,
    search: Search,
    place: Place,
    format: OutputFormat = "dimacs",
    cubes: Cubes = False,
    names: Names = False,
    output: OutputPath = None,
    sat_exit_codes: SatExitCodes = False,
    timeout: Timeout = None,
) -> None:
    """Print every solution, as it is found.

    With --offset or --shard the search runs to its end in this one process first, so that every
    run has the same order.

    Example: cofactor solve model.cnf --format csv --names -o products.csv
    """
    from cofactor.cli.display.progress import Progress
    from cofactor.cli.searching import follow
    from cofactor.cli.stopping import Stop
    from cofactor.cli.writing import Writer, output_to
    from cofactor.coordinator.answer.answer import Answer
    from cofactor.coordinator.output.formats import Format
    from cofactor.coordinator.output.listing import Listing

    stop, options, window = Stop(timeout), search.options(), selection.window()
    spelling = Format(format, cubes, names)
    spelling.check()
    answer = Answer(inputs.load(file), count_only=False)
    with output_to(output, file) as sink, Progress() as progress:
        writer = Writer(Listing(answer.formula, spelling, window, sink), stop, progress)
        awaited = window.limit is not None or sink.is_terminal or sink.is_pipe
        with stop:
            follow(
                answer,
                options,
                place,
                progress,
                stop.seconds_left,
                on_update=lambda: writer.catch_up(answer),
                eager=awaited and not window.needs_whole,
                repeatable=window.needs_whole,
            )
        with stop:
            writer.catch_up(answer)
        code = writer.close(answer, sat_exit_codes)
    raise SystemExit(code)
