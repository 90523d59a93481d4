from pathlib import Path
from typing import Annotated

from cofactor.api.sources import own_clauses
from cofactor.cli.asking import asking
from cofactor.cli.options import (
    N0,
    OUTPUT,
    InputOptions,
    Names,
    Place,
    Redis,
    Search,
    Source,
    Split,
    Timeout,
    file_path,
    option,
)
from cofactor.common.errors import InputError

Depth = Annotated[
    int | None,
    option(
        OUTPUT, "Open N levels of splits.", min=0, metavar="N", show_default="a few dozen nodes"
    ),
]
Clause = Annotated[
    int | None, option(OUTPUT, "Print the table of q(C) for clause I, from 1.", metavar="I")
]
Picture = Annotated[
    Path | None,
    option(
        OUTPUT, "Draw the tree as .svg or .dot.", "--output", "-o", metavar="PATH", parser=file_path
    ),
]


def explain(
    source: Source,
    inputs: InputOptions,
    split: Split = "block",
    n0: N0 = None,
    depth: Depth = None,
    names: Names = False,
    clause: Clause = None,
    output: Picture = None,
    timeout: Timeout = None,
    redis: Redis = None,
) -> None:
    """Show how the paper's algorithm decomposes a formula, and how the counts combine.

    Example: cofactor explain model.cnf --names --depth 2 -o tree.svg
    """
    from cofactor.tools.explain import View, as_text, clause_table, drawn

    if clause is not None and output:
        raise InputError("the table of --clause is text, not a picture: leave out -o")
    view = View(split, n0, depth, names)
    with asking(source, inputs, Search(timeout=timeout), Place(redis), output) as asked:
        formula = own_clauses(asked.question, "explain")
        if clause is not None:
            text = clause_table(formula, clause, names=names)
        else:
            text = drawn(formula, view, output.suffix) if output else as_text(formula, view)
        asked.sink.write(text.encode())
