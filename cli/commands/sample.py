from typing import Annotated

from cofactor.answers.listing import Listing
from cofactor.answers.window import Window
from cofactor.api import ask
from cofactor.cli.asking import asking
from cofactor.cli.display.console import say
from cofactor.cli.ending import point_to_why, tell_partial
from cofactor.cli.options import (
    Extend,
    InputOptions,
    Names,
    OutputFormat,
    OutputPath,
    Place,
    Search,
    Source,
    WeightsTable,
)
from cofactor.cli.parsing.parameters import option
from cofactor.cli.writing import Writer
from cofactor.formats.output.formats import Format

Number = Annotated[int, option(None, "How many to draw.", "--number", "-n", min=0, metavar="K")]
Seed = Annotated[int | None, option(None, "The same seed draws the same solutions.", metavar="S")]
Distinct = Annotated[bool, option(None, "Draw no solution twice.", "--distinct")]


def sample(
    source: Source,
    inputs: InputOptions,
    search: Search,
    place: Place,
    number: Number = 1,
    seed: Seed = None,
    distinct: Distinct = False,
    weights: WeightsTable = None,
    format: OutputFormat = "dimacs",
    names: Names = False,
    extend: Extend = False,
    output: OutputPath = None,
) -> None:
    """Draw solutions at random, exactly uniformly or in proportion to their weights.

    Without --distinct the draws are independent, so a solution may come twice. With --seed a file
    is searched in this one process, so that every run has the same graph.

    Example: cofactor sample model.cnf -n 100 --seed 1 --format csv --names -o random.csv
    """
    spelling = Format(format, names=names, extend=extend)
    spelling.check()
    with asking(source, inputs, search, place, output, weights=weights) as asked:
        question, sink, stop, progress = asked
        (formula, segments), runs, size = ask.sample(question, number, seed, distinct)
        listing = Listing(formula, spelling, Window(), sink, deadline=stop)
        listing.plan_rows(runs, size)
        if not segments.count and format != "dimacs":
            say("warning: there is nothing to draw")
        if not segments.count:
            point_to_why()
        with stop:
            Writer(listing, stop, progress).write()
        progress.clear()
        note = (
            f"{stop.reason}; drew {listing.written} of {size}" if listing.written < size else None
        )
        listing.close(segments.count, complete=True, note=note)
        if note:
            tell_partial(sink, note, shown=format == "dimacs")
    if note:
        raise SystemExit(stop.exit)
