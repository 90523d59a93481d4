from typing import Annotated, Literal

from cofactor.api import ask
from cofactor.cli.asking import asking
from cofactor.cli.display.console import say
from cofactor.cli.ending import point_to_why_false, pointer_to_why
from cofactor.cli.options import (
    OUTPUT,
    InputOptions,
    OutputPath,
    Place,
    Rounding,
    Search,
    Source,
    WeightsTable,
)
from cofactor.cli.parsing.parameters import option
from cofactor.formats.output import marginal_table

TableFormat = Annotated[Literal["table", "csv", "jsonl"], option(OUTPUT, "How it is written.")]
ShowNames = Annotated[bool, option(OUTPUT, "Show the file's names.", "--names/--no-names")]


def marginals(
    source: Source,
    inputs: InputOptions,
    search: Search,
    place: Place,
    rounding: Rounding,
    weights: WeightsTable = None,
    format: TableFormat = "table",
    names: ShowNames = True,
    output: OutputPath = None,
) -> None:
    """Print for each variable how many solutions set it, or under weights its probability.

    Variables that are always true or always false are marked: a model's core and dead options.

    Example: cofactor marginals model.cnf | grep 'always false'
    """
    digits = rounding.wanted()
    with asking(source, inputs, search, place, output, weights=weights) as asked:
        (formula, segments), counts, shares = ask.marginals(asked.question, digits)
        shown_names = formula.names if names else {}
        if not segments.count:
            say(f"warning: the formula has no solution: {pointer_to_why()}")
        if shares is None:
            lines = marginal_table.lines(counts, segments.count, shown_names, format)
        else:
            lines = marginal_table.probability_lines(shares, digits, shown_names, format)
        for line in lines:
            asked.sink.write(f"{line}\n".encode())
    if segments.count:
        point_to_why_false(formula, [v for v, count in counts.items() if not count])
