from typing import Annotated

from cofactor.answers.window import Window
from cofactor.api import ask
from cofactor.api.sets import Comparison, Side
from cofactor.cli.asking import Asked, asking
from cofactor.cli.display.console import Exit, say
from cofactor.cli.options import (
    OUTPUT,
    Cubes,
    InputOptions,
    Limit,
    Names,
    OutputFormat,
    OutputPath,
    Place,
    Search,
    option,
)
from cofactor.cli.parsing.parameters import Argument
from cofactor.cli.writing import write_solutions
from cofactor.common.errors import InputError
from cofactor.common.numbers import decimal
from cofactor.formats.input.labels import labels_of
from cofactor.formats.output.formats import Format, dimacs_word

Old = Annotated[str, Argument("OLD", "Any source, as for `solve`.")]
New = Annotated[str, Argument("NEW", "Another.")]
Removed = Annotated[bool, option(OUTPUT, "List the solutions that only OLD has.", "--removed")]
Added = Annotated[bool, option(OUTPUT, "List the solutions that only NEW has.", "--added")]


def diff(
    old: Old,
    new: New,
    inputs: InputOptions,
    search: Search,
    place: Place,
    removed: Removed = False,
    added: Added = False,
    format: OutputFormat = "dimacs",
    cubes: Cubes = False,
    names: Names = False,
    limit: Limit = None,
    output: OutputPath = None,
) -> None:
    """Count the solutions that NEW has removed, added and kept, with an example of each change.

    Variables are matched by name where both have names. One that a source lacks is false in it.

    Example: cofactor diff model-1.uvl model-2.uvl --added --names --limit 10
    """
    spelling = Format(format, cubes, names)
    spelling.check()
    if removed and added:
        raise InputError("--removed and --added are two lists: ask for one at a time")
    if not (removed or added) and (format != "dimacs" or cubes or limit is not None):
        raise InputError("--format, --cubes and --limit are for a list: add --removed or --added")
    if old == new == "-":
        raise InputError("stdin can hold one of the sources, not both: give a path for one")
    with asking(old, inputs, search, place, output, also_read=new, tidy=bool(place.redis)) as asked:
        comparison = Comparison(asked.question, new)
        if removed or added:
            listed = ask.Listed(comparison.question("left" if removed else "right"), cubes=cubes)
            code = write_solutions(asked, listed, spelling, Window(limit), sat_exit_codes=False)
        else:
            code = _summarize(asked, comparison)
    raise SystemExit(code)


def _summarize(asked: Asked, comparison: Comparison) -> Exit:
    removed, added, kept = comparison.counts()
    lines = f"removed {decimal(removed)}\nadded {decimal(added)}\nkept {decimal(kept)}\n"
    changes: list[tuple[str, Side, int]] = [("removed", "left", removed), ("added", "right", added)]
    examples = {change: comparison.example(side) for change, side, count in changes if count}
    asked.sink.write(lines.encode())
    for change, (formula, row) in examples.items():
        labels = labels_of(formula)
        true = (dimacs_word(labels.get(x, str(x))) for x in row or () if x > 0)
        say(f"{change}, for example: {' '.join(true) or 'nothing true'}")
    return Exit.ANSWERED
