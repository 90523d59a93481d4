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
    Redis,
    Search,
    Source,
    Timeout,
)
from cofactor.cli.parsing.parameters import option
from cofactor.cli.stopping import Stop
from cofactor.cli.writing import Writer
from cofactor.common.errors import InputError
from cofactor.formats.output.formats import Format, columns_of
from cofactor.kernel.graph import Rows

Strength = Annotated[
    int,
    option(None, "How many literals a combination has.", "--strength", "-t", min=1, metavar="T"),
]
Start = Annotated[
    str | None, option(None, "Keep these rows, and add to them.", "--from", metavar="ROWS")
]
Seed = Annotated[int, option(None, "Another seed gives other rows.", metavar="S")]


def cover(
    source: Source,
    inputs: InputOptions,
    strength: Strength = 2,
    start: Start = None,
    seed: Seed = 0,
    extend: Extend = False,
    format: OutputFormat = "dimacs",
    names: Names = False,
    output: OutputPath = None,
    timeout: Timeout = None,
    redis: Redis = None,
) -> None:
    """Print few solutions that hold every possible combination of T literals.

    It needs no graph, so it also works on formulas that are too hard to count.

    Example: cofactor cover model.cnf -t 2 --format csv --names -o pairwise.csv
    """
    spelling, search = Format(format, names=names), Search(timeout=timeout)
    spelling.check()
    if source == start == "-":
        raise InputError("stdin can hold the formula or the rows, not both: give a path for one")
    with asking(source, inputs, search, Place(redis), output, extend=extend) as asked:
        question, sink, stop, progress = asked
        covering = ask.cover(question, strength, seed, start)
        stop.release()
        listing = Listing(covering.formula, spelling, Window(), sink)
        columns, size = columns_of(covering.formula), covering.size
        listing.plan_rows((Rows.of(columns, [covering.row(i)]) for i in range(size)), size)
        Writer(listing, Stop(), progress).write()
        progress.clear()
        note = None if covering.is_complete else f"{stop.reason}; {covering.summary()}"
        # The count is known only if it is 0.
        listing.close(size, complete=covering.is_complete and not size, note=note)
        if note:
            tell_partial(sink, note, shown=format == "dimacs")
        else:
            say(covering.summary())
            if not size:
                point_to_why()
    if note or stop.interrupted:
        raise SystemExit(stop.exit)
