from typing import Annotated, Literal

from cofactor.api.sources import own_clauses
from cofactor.cli.asking import asking
from cofactor.cli.display.console import Exit
from cofactor.cli.options import InputOptions, Place, Redis, Search, Timeout
from cofactor.cli.parsing.parameters import Argument, option
from cofactor.common.errors import InputError
from cofactor.common.numbers import decimal

Source = Annotated[str, Argument("SOURCE", "The formula, as for `solve`.")]
Solutions = Annotated[
    str,
    Argument("SOLUTIONS", "Rows such as 'v 1 -2 3 0', or cubes, from any tool; - is stdin."),
]
ListFormat = Annotated[
    Literal["dimacs", "bits", "csv", "jsonl", "packed", "parquet"] | None,
    option(None, "The list's format. All but packed are recognised without it.", metavar="FORMAT"),
]
Partial = Annotated[bool, option(None, "Allow the list to leave solutions out.", "--partial")]


def verify(
    source: Source,
    solutions: Solutions,
    inputs: InputOptions,
    partial: Partial = False,
    format: ListFormat = None,
    timeout: Timeout = None,
    redis: Redis = None,
) -> None:
    """Check a list of solutions: each is true, none comes twice, none is missing.

    It uses python-sat alone. At a fault it prints a counterexample and exits with 1.

    Example: cofactor solve model.cnf | cofactor verify model.cnf -
    """
    from cofactor.tools import verify as judge

    if source == solutions == "-":
        raise InputError("stdin can hold the formula or the list, not both: give a path for one")
    with asking(source, inputs, Search(timeout=timeout), Place(redis), None) as asked:
        formula = own_clauses(asked.question, "verify")
        count, fault = judge.verify(formula, solutions, partial=partial, format=format)
    if fault:
        print(f"wrong: {fault}")
        raise SystemExit(Exit.FAILED)
    whole = "" if partial else ", none missing"
    print(f"right: {decimal(count)} solution{'s' * (count != 1)}, all true, none twice{whole}")
