from typing import Annotated, Literal

from ..options import (
    OUTPUT,
    File,
    OutputPath,
    Place,
    Problem,
    SatExitCodes,
    Search,
    Timeout,
)
from ..parameters import option

CountFormat = Annotated[
    Literal["plain", "mc"],
    option(OUTPUT, "A bare integer, or the lines of the Model Counting Competition."),
]


def count(
    file: File,
    problem: Problem,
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
    from ...coordinator.answer import Answer
    from ..progress import Progress
    from ..searching import follow
    from ..stopping import Stop
    from ..writing import output_to, write_count

    stop, options = Stop(timeout), search.options(count_only=True)
    answer = Answer(problem.load(file), count_only=True)
    with output_to(output, file) as sink:
        with Progress() as progress, stop:
            follow(answer, options, place, progress, stop.seconds_left)
        code = write_count(answer, format == "mc", sink, stop, sat_exit_codes)
    raise SystemExit(code)
