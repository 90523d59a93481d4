from functools import partial
from typing import Annotated, Literal

from cofactor.cli.options import (
    OUTPUT,
    InputOptions,
    OutputPath,
    Place,
    Rounding,
    Search,
    Source,
    Timeout,
    WeightsTable,
)
from cofactor.cli.parsing.parameters import option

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
    timeout: Timeout = None,
) -> None:
    """Print for each variable how many solutions set it, or under weights its probability.

    Variables that are always true or always false are marked: a model's core and dead options.

    Example: cofactor marginals model.cnf | grep 'always false'
    """
    from cofactor.answers import questions
    from cofactor.cli.display.console import say
    from cofactor.cli.searching import whole_graph, with_weights
    from cofactor.cli.writing import output_to
    from cofactor.formats.output import marginal_table

    digits, inputs = rounding.wanted(), inputs.unweighted() if weights else inputs
    prepare = partial(with_weights, table=weights, odds=True)
    with output_to(output, source, weights) as sink:
        formula, segments = whole_graph(source, inputs, search, place, timeout, prepare=prepare)
        shown_names, total = formula.names if names else {}, segments.count
        if not total:
            say("warning: the formula has no solution")
        if formula.weights is None or not total:
            counts = questions.marginals(formula, segments)
            lines = marginal_table.lines(counts, total, shown_names, format)
        else:
            from cofactor.answers.weighted import probabilities

            shares = probabilities(formula, segments, digits)
            lines = marginal_table.probability_lines(shares, digits, shown_names, format)
        for line in lines:
            sink.write(f"{line}\n".encode())
