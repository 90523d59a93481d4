from typing import Annotated

from cofactor.cli.options import (
    Extend,
    InputOptions,
    Names,
    OutputFormat,
    OutputPath,
    Place,
    Search,
    Source,
    Timeout,
    WeightsTable,
)
from cofactor.cli.parsing.parameters import option
from cofactor.common.errors import InputError
from cofactor.common.formula import Formula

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
    timeout: Timeout = None,
) -> None:
    """Draw solutions at random, exactly uniformly or in proportion to their weights.

    Without --distinct the draws are independent, so a solution may come twice. With --seed a file
    is searched in this one process, so that every run has the same graph.

    Example: cofactor sample model.cnf -n 100 --seed 1 --format csv --names -o random.csv
    """
    from cofactor.answers.distinct import distinct_samples, distinct_size
    from cofactor.answers.listing import Listing
    from cofactor.answers.questions import samples
    from cofactor.answers.window import Window
    from cofactor.cli.display.console import say
    from cofactor.cli.display.progress import Progress
    from cofactor.cli.searching import whole_graph, with_weights
    from cofactor.cli.stopping import Stop
    from cofactor.cli.writing import Writer, output_to, tell_partial
    from cofactor.formats.output.formats import Format

    def prepare(formula: Formula) -> Formula:
        formula = with_weights(formula, weights, odds=True)
        if distinct and formula.weights is not None:
            raise InputError("--distinct draws a uniform subset: drop it, or use --ignore-weights")
        return formula

    inputs = inputs.unweighted() if weights else inputs
    stop, spelling = Stop(timeout), Format(format, names=names, extend=extend)
    spelling.check()
    with output_to(output, source, weights) as sink:
        repeatable = seed is not None
        formula, segments = whole_graph(
            source, inputs, search, place, timeout, repeatable=repeatable, prepare=prepare
        )
        listing = Listing(formula, spelling, Window(), sink)
        if segments.count and distinct:
            number = distinct_size(segments, number)
            listing.plan_rows(distinct_samples(formula, segments, number, seed), number)
        elif segments.count and formula.weights is not None:
            from cofactor.answers import weighted

            listing.plan_rows(weighted.samples(formula, segments, number, seed), number)
        elif segments.count:
            listing.plan_rows(samples(formula, segments, number, seed), number)
        elif format != "dimacs":
            say("warning: there is nothing to draw: the formula has no solution")
        with Progress() as progress, stop:
            Writer(listing, stop, progress).write()
        is_cut_short = listing.written < listing.planned
        note = f"{stop.reason}; drew {listing.written} of {number}" if is_cut_short else None
        listing.close(segments.count, complete=True, note=note)
        if note:
            tell_partial(sink, note, shown=format == "dimacs")
    if note:
        raise SystemExit(stop.exit)
