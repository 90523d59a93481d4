from typing import Annotated, Literal

from cofactor.api import ask
from cofactor.cli.asking import asking
from cofactor.cli.counting import write_count
from cofactor.cli.options import (
    OUTPUT,
    InputOptions,
    OutputPath,
    Place,
    Rounding,
    SatExitCodes,
    Search,
    Source,
    WeightsTable,
)
from cofactor.cli.parsing.parameters import option

CountFormat = Annotated[
    Literal["plain", "mc"],
    option(OUTPUT, "A bare number, or the lines of the Model Counting Competition."),
]


def count(
    source: Source,
    inputs: InputOptions,
    search: Search,
    place: Place,
    rounding: Rounding,
    weights: WeightsTable = None,
    format: CountFormat = "plain",
    output: OutputPath = None,
    sat_exit_codes: SatExitCodes = False,
) -> None:
    """Print the exact number of solutions, or the sum of their weights.

    Example: cofactor count model.cnf --assume 3,-7
    """
    digits = rounding.wanted()
    with asking(source, inputs, search, place, output, weights=weights) as asked:
        found = ask.count(asked.question, digits)
        code = write_count(asked, found, digits, format == "mc", sat_exit_codes)
    raise SystemExit(code)
