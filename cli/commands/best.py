from pathlib import Path
from typing import Annotated, Literal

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
    Timeout,
    WeightsTable,
    file_path,
)
from cofactor.cli.parsing.parameters import option
from cofactor.common.errors import InputError
from cofactor.common.formula import Formula

Number = Annotated[int, option(None, "How many to print.", "--number", "-n", min=0, metavar="K")]
Costs = Annotated[
    Path | None,
    option(PROBLEM, "Rank by a table of variables and costs.", metavar="CSV", parser=file_path),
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
    timeout: Timeout = None,
) -> None:
    """Print the heaviest solutions in order, or the cheapest.

    Under a file's weights these are the most probable explanations. A solution's cost is the sum
    over its true variables.

    Example: cofactor best model.cnf -n 3 --costs prices.csv --names
    """
    from fractions import Fraction

    from cofactor.answers import weighted
    from cofactor.cli.display.console import say
    from cofactor.cli.searching import whole_graph, with_weights
    from cofactor.cli.writing import output_to
    from cofactor.formats.input.weights.table import read_table
    from cofactor.formats.output import ranking
    from cofactor.formats.output.formats import verdict

    if costs and weights:
        raise InputError("--costs and --weights are two ways to rank: give one")
    digits, prices = rounding.wanted(), dict[int, Fraction]()

    def prepare(formula: Formula) -> Formula:
        if costs:
            prices.update(read_table(costs, formula, "cost").values)
            return formula
        formula = with_weights(formula, weights, odds=True)
        if formula.weights is None:
            say("warning: with no weights and no --costs, every solution weighs 1")
        return formula

    with output_to(output, source, costs or weights) as sink:
        inputs = inputs.unweighted() if costs or weights else inputs
        formula, segments = whole_graph(source, inputs, search, place, timeout, prepare=prepare)
        found = (
            weighted.cheapest(segments, prices, number)
            if costs
            else weighted.heaviest(formula, segments, number)
        )
        ranked = ((solution, value.text(digits)) for solution, value in found)
        for line in ranking.lines(formula, ranked, "cost" if costs else "weight", format, names):
            sink.write(f"{line}\n".encode())
        if format == "dimacs":
            sink.write(f"{verdict(segments.count, True)}\n".encode())
        elif not segments.count:
            say("warning: the formula has no solution")
