from typing import Annotated, Literal

from cofactor.cli.options import (
    OUTPUT,
    FileOrSaved,
    InputOptions,
    OutputPath,
    Place,
    SatExitCodes,
    Search,
    Timeout,
)
from cofactor.cli.parsing.parameters import option

CountFormat = Annotated[
    Literal["plain", "mc"],
    option(OUTPUT, "A bare integer, or the lines of the Model Counting Competition."),
]


def count(
    file: FileOrSaved,
    inputs: InputOptions,
    search: Search,
    place: Place,
    format: CountFormat = "plain",
    output: OutputPath = None,
    sat_exit_codes: SatExitCodes = False,
    timeout: Timeout = None,
) -> None:
    """Print the exact number of solutions.

    Example: cofactor count model.cnf --assume 3,-7
    """
    from cofactor.cli.display.progress import Progress
    from cofactor.cli.searching import follow, stored_answer
    from cofactor.cli.stopping import Stop
    from cofactor.cli.writing import output_to, write_count
    from cofactor.coordinator.answer.answer import Answer, Result

    stop, options = Stop(timeout), search.options(count_only=True)
    answer: Result = stored_answer(file, inputs, options.memory) or Answer(
        inputs.load(file, timeout, multiplies=True), count_only=True
    )
    with output_to(output, file) as sink:
        if isinstance(answer, Answer):
            with Progress() as progress, stop:
                follow(answer, options, place, progress, stop.seconds_left)
        code = write_count(answer, format == "mc", sink, stop, sat_exit_codes)
    raise SystemExit(code)
