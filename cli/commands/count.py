from typing import Annotated, Literal

from cofactor.cli.options import (
    OUTPUT,
    FileOrSaved,
    InputOptions,
    OutputPath,
    Place,
    Rounding,
    SatExitCodes,
    Search,
    Timeout,
    WeightsTable,
)
from cofactor.cli.parsing.parameters import option

CountFormat = Annotated[
    Literal["plain", "mc"],
    option(OUTPUT, "A bare number, or the lines of the Model Counting Competition."),
]


def count(
    file: FileOrSaved,
    inputs: InputOptions,
    search: Search,
    place: Place,
    rounding: Rounding,
    weights: WeightsTable = None,
    format: CountFormat = "plain",
    output: OutputPath = None,
    sat_exit_codes: SatExitCodes = False,
    timeout: Timeout = None,
) -> None:
    """Print the exact number of solutions, or the sum of their weights.

    Example: cofactor count model.cnf --assume 3,-7
    """
    from cofactor.answers.answer import Answer
    from cofactor.cli.display.progress import Progress
    from cofactor.cli.searching import follow, stored_answer, with_weights
    from cofactor.cli.stopping import Stop
    from cofactor.cli.writing import output_to, write_count

    stop, options = Stop(timeout), search.options(count_only=True)
    digits, inputs = rounding.wanted(), inputs.unweighted() if weights else inputs
    stored = stored_answer(file, inputs, options.memory)
    formula = stored.formula if stored else inputs.load(file, timeout, multiplies=True)
    formula = with_weights(formula, weights)
    with output_to(output, file, weights) as sink:
        if formula.weights is not None:
            from cofactor.cli.weighing import weigh, write_weight

            found = weigh(formula, stored, digits, options, place, stop)
            code = write_weight(found, digits, format == "mc", sink, stop, sat_exit_codes)
        else:
            answer = stored or Answer(formula, count_only=True)
            if isinstance(answer, Answer):
                with Progress() as progress, stop:
                    follow(answer, options, place, progress, stop.seconds_left)
            code = write_count(answer, format == "mc", sink, stop, sat_exit_codes)
    raise SystemExit(code)
