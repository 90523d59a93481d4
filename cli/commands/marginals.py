from typing import Annotated, Literal

from cofactor.cli.options import OUTPUT, InputOptions, OutputPath, Place, Search, Source, Timeout
from cofactor.cli.parsing.parameters import option

TableFormat = Annotated[Literal["table", "csv", "jsonl"], option(OUTPUT, "How it is written.")]
ShowNames = Annotated[bool, option(OUTPUT, "Show the file's names.", "--names/--no-names")]


def marginals(
    source: Source,
    inputs: InputOptions,
    search: Search,
    place: Place,
    format: TableFormat = "table",
    names: ShowNames = True,
    output: OutputPath = None,
    timeout: Timeout = None,
) -> None:
    """Print for each variable how many solutions set it.

    Variables that are always true or always false are marked: a model's core and dead options.

    Example: cofactor marginals model.cnf | grep 'always false'
    """
    from cofactor.cli.display.console import say
    from cofactor.cli.searching import whole_graph
    from cofactor.cli.writing import output_to
    from cofactor.coordinator.answer import questions
    from cofactor.coordinator.output import marginal_table

    with output_to(output, source) as sink:
        formula, segments = whole_graph(source, inputs, search, place, timeout)
        counts, total = questions.marginals(formula, segments), segments.count
        if not total:
            say("warning: the formula has no solution")
        for line in marginal_table.lines(counts, total, formula.names if names else {}, format):
            sink.write(f"{line}\n".encode())
