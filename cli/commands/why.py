from typing import Annotated

from cofactor.api.reasons import reasons
from cofactor.cli.asking import asking
from cofactor.cli.display.console import Exit, say
from cofactor.cli.options import InputOptions, OutputPath, Place, Redis, Search, Source, Timeout
from cofactor.cli.parsing.parameters import Argument
from cofactor.common.errors import NotForcedError

Claim = Annotated[str | None, Argument("EXPR", "What always holds, such as '!Grill'.")]


def why(
    source: Source,
    inputs: InputOptions,
    claim: Claim = None,
    output: OutputPath = None,
    timeout: Timeout = None,
    redis: Redis = None,
) -> None:
    """Print a minimal set of constraints that forces EXPR, or without it leaves no solution.

    If it is not so, this prints a solution that shows it, and exits with 1.

    Example: cofactor why model.uvl '!Grill'
    """
    with asking(source, inputs, Search(timeout=timeout), Place(redis), output) as asked:
        try:
            lines, code = list(map(str, reasons(asked.question, claim))), Exit.ANSWERED
        except NotForcedError as error:
            say("that is not so, as this solution shows")
            lines, code = [error.args[1]], Exit.FAILED
        if not lines:
            say("note: that holds whatever the constraints are")
        asked.sink.write("".join(f"{line}\n" for line in lines).encode())
    raise SystemExit(code)
