from cofactor.api import ask
from cofactor.cli.asking import asking
from cofactor.cli.ending import point_to_why
from cofactor.cli.options import (
    Cubes,
    Extend,
    InputOptions,
    Names,
    OutputFormat,
    OutputPath,
    Place,
    SatExitCodes,
    Search,
    Selection,
    Source,
)
from cofactor.cli.writing import write_solutions
from cofactor.formats.output.formats import Format


def solve(
    source: Source,
    inputs: InputOptions,
    selection: Selection,
    search: Search,
    place: Place,
    format: OutputFormat = "dimacs",
    cubes: Cubes = False,
    names: Names = False,
    extend: Extend = False,
    output: OutputPath = None,
    sat_exit_codes: SatExitCodes = False,
) -> None:
    """Print every solution, as it is found.

    With --offset or --shard the search runs to its end in this one process first, so that every
    run has the same order.

    Example: cofactor solve model.cnf --format csv --names -o products.csv
    """
    window, spelling = selection.window(), Format(format, cubes, names, extend)
    spelling.check()
    with asking(source, inputs, search, place, output, tidy=bool(place.redis)) as asked:
        listed = ask.Listed(asked.question, window.needs_whole, cubes)
        code = write_solutions(asked, listed, spelling, window, sat_exit_codes)
    if listed.answer.complete and not listed.answer.count:
        point_to_why()
    raise SystemExit(code)
