from typing import TYPE_CHECKING, Annotated

from cofactor.cli.options import (
    Extend,
    InputOptions,
    Names,
    OutputFormat,
    OutputPath,
    Redis,
    Source,
    Timeout,
)
from cofactor.cli.parsing.parameters import option

if TYPE_CHECKING:
    from cofactor.cli.display.progress import Progress
    from cofactor.tools.cover import Covering

Strength = Annotated[
    int,
    option(None, "How many literals a combination has.", "--strength", "-t", min=1, metavar="T"),
]
Seed = Annotated[int, option(None, "Another seed gives other rows.", metavar="S")]


def cover(
    source: Source,
    inputs: InputOptions,
    strength: Strength = 2,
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
    from cofactor.answers.listing import Listing
    from cofactor.answers.window import Window
    from cofactor.cli.display.console import say
    from cofactor.cli.display.progress import Progress
    from cofactor.cli.searching import formula_of
    from cofactor.cli.stopping import Stop
    from cofactor.cli.writing import Writer, output_to, tell_partial
    from cofactor.common.deadline import Deadline
    from cofactor.formats.output.formats import Format, columns_of
    from cofactor.kernel.graph import Rows
    from cofactor.tools.cover import Covering

    stop, spelling = Stop(timeout), Format(format, names=names)
    spelling.check()
    with output_to(output, source) as sink, Progress() as progress:
        covering = Covering(formula_of(source, inputs, redis, timeout), strength, seed, extend)
        listing = Listing(covering.formula, spelling, Window(), sink)
        with stop:
            covering.run(Deadline(stop.seconds_left), lambda: _show(covering, progress))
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
    if note or stop.interrupted:
        raise SystemExit(stop.exit)


def _show(covering: "Covering", progress: "Progress") -> None:
    from cofactor.cli.display.progress import bar, clock
    from cofactor.common.numbers import plural

    if progress.is_due:
        step = "looking for fewer" if covering.is_complete else "adding more"
        facts = f"{plural(covering.size, 'row')}, {step}", clock(progress.seconds)
        progress.show(bar(covering.share_done, *facts))
