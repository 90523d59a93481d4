from ..options import (
    Cubes,
    File,
    Names,
    OutputFormat,
    OutputPath,
    Place,
    Problem,
    SatExitCodes,
    Search,
    Selection,
    Timeout,
)


def solve(
    file: File,
    problem: Problem,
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
    from ...coordinator.answer import Answer
    from ...coordinator.formats import Format
    from ...coordinator.listing import Listing
    from ..progress import Progress
    from ..searching import follow
    from ..stopping import Stop
    from ..writing import Writer, output_to

    stop, options, window = Stop(timeout), search.options(), selection.window()
    spelling = Format(format, cubes, names)
    spelling.check()
    answer = Answer(problem.load(file), count_only=False)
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
