from typing import Annotated

import typer

from ...common.errors import InputError
from ...common.numbers import decimal
from ..console import Exit
from ..options import File, Problem

Solutions = Annotated[
    str,
    typer.Argument(
        metavar="SOLUTIONS", help="Rows such as 'v 1 -2 3 0', or cubes, from any tool; - is stdin."
    ),
]
Partial = Annotated[bool, typer.Option("--partial", help="Allow the list to leave solutions out.")]


def verify(file: File, solutions: Solutions, problem: Problem, partial: Partial = False) -> None:
    """Check a list of solutions: each is true, none comes twice, none is missing.

    It uses python-sat alone. At a fault it prints a counterexample and exits with 1.

    Example: cofactor solve model.cnf | cofactor verify model.cnf -
    """
    from ...coordinator import verify as judge

    if file == solutions == "-":
        raise InputError("stdin can hold the formula or the list, not both: give a path for one")
    count, fault = judge.verify(problem.load(file), solutions, partial=partial)
    if fault:
        print(f"wrong: {fault}")
        raise typer.Exit(Exit.FAILED)
    whole = "" if partial else ", none missing"
    print(f"right: {decimal(count)} solution{'s' * (count != 1)}, all true, none twice{whole}")
