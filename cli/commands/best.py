from pathlib import Path
from typing import Annotated, Literal

from cofactor.api import ask
from cofactor.cli.asking import asking
from cofactor.cli.display.console import say
from cofactor.cli.ending import pointer_to_why, tell_partial
from cofactor.cli.options import (
    OUTPUT,
    PROBLEM,
    InputOptions,
    Names,
    OutputPath,
    Place,
    Rounding,
    Search,
    Source,
    WeightsTable,
    file_path,
)
from cofactor.cli.parsing.parameters import option
from cofactor.common.errors import IncompleteError
from cofactor.formats.output import ranking
from cofactor.formats.output.formats import verdict

Number = Annotated[int, option(None, "How many to print.", "--number", "-n", min=0, metavar="K")]
Costs = Annotated[
    Path | None,
    option(
        PROBLEM, "Rank by a table of costs, or by a UVL attribute.", metavar="CSV", parser=file_path
    ),
]
BestFormat = Annotated[
    Literal["dimacs", "bits", "csv", "jsonl"], option(OUTPUT, "How each is written.")
]


def best(
    source: Source,
    inputs: InputOptions,
    search: Search,
    place: Place,
    rounding: Rounding,
    number: Number = 1,
    costs: Costs = None,
    weights: WeightsTable = None,
    format: BestFormat = "dimacs",
    names: Names = False,
    output: OutputPath = None,
) -> None:
    """Print the heaviest solutions in order, or the cheapest.

    Under a file's weights these are the most probable explanations. A solution's cost is the sum
    over its true variables.

    Example: cofactor best model.cnf -n 3 --costs prices.csv --names
    """
    digits, note = rounding.wanted(), ""
    with asking(source, inputs, search, place, output, weights=weights, also_read=costs) as asked:
        (formula, segments), found, by_cost = ask.best(asked.question, number, costs)
        noun = "cost" if by_cost else "weight"
        if not by_cost and formula.weights is None:
            say("warning: with no weights and no --costs, every solution weighs 1")
        ranked = ((solution, value.text(digits)) for solution, value in found)
        try:
            for line in ranking.lines(formula, ranked, noun, format, names):
                asked.sink.write(f"{line}\n".encode())
        except (IncompleteError, KeyboardInterrupt) as cause:
            asked.stop.interrupted = isinstance(cause, KeyboardInterrupt)
            note = f"{asked.stop.reason}; wrote the best so far, but not all {number}"
        asked.stop.release()
        if format == "dimacs":
            last = f"c partial: {note}\n" if note else ""
            asked.sink.write(f"{verdict(segments.count, True)}\n{last}".encode())
        elif not segments.count:
            say(f"warning: the formula has no solution: {pointer_to_why()}")
        if note:
            tell_partial(asked.sink, note, shown=format == "dimacs")
    if note:
        raise SystemExit(asked.stop.exit)
