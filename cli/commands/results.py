from dataclasses import replace
from typing import Annotated, Literal

from cofactor.answers.sources import is_stored
from cofactor.api import ask
from cofactor.api.sources import JobId
from cofactor.cli.asking import asking
from cofactor.cli.counting import write_count
from cofactor.cli.options import (
    OUTPUT,
    Cubes,
    Extend,
    InputOptions,
    Memory,
    Names,
    OutputPath,
    Place,
    Redis,
    Rounding,
    SatExitCodes,
    Search,
    Selection,
)
from cofactor.cli.parsing.parameters import Argument, option
from cofactor.cli.writing import write_solutions
from cofactor.common.errors import InputError
from cofactor.formats.output.formats import Format

Finished = Annotated[
    str, Argument("JOB", "The id that `submit` printed, URL/JOB in an archive, or a saved graph.")
]
Wait = Annotated[bool, option(None, "Wait for the job first.", "--wait")]
Count = Annotated[bool, option(OUTPUT, "Print only the count.", "--count")]
ResultsFormat = Annotated[
    Literal["dimacs", "bits", "csv", "jsonl", "packed", "parquet", "plain", "mc"] | None,
    option(OUTPUT, "As for `solve`; plain and mc are for the count.", metavar="FORMAT"),
]


def results(
    job: Finished,
    selection: Selection,
    rounding: Rounding,
    wait: Wait = False,
    count: Count = False,
    format: ResultsFormat = None,
    cubes: Cubes = False,
    names: Names = False,
    extend: Extend = False,
    output: OutputPath = None,
    sat_exit_codes: SatExitCodes = False,
    memory: Memory = None,
    redis: Redis = None,
) -> None:
    """Print a job's solutions, or its count.

    A job that is not finished gives what it has found so far, and the exit code 3.

    Example: cofactor results 3f9c2a71d0be --wait --shard 1/4 -o part1.txt.gz
    """
    window, digits, spelling = selection.window(), rounding.wanted(), None
    if format != "plain" and format != "mc" and not count:
        spelling = Format(format or "dimacs", cubes, names, extend)
        spelling.check()
    elif format not in (None, "plain", "mc") or cubes or extend or selection != Selection():
        raise InputError("a count has the formats plain and mc, and no cubes or parts")

    with asking(job, InputOptions(), Search(memory=memory), Place(redis), output) as asked:
        question = replace(asked.question, source=job if is_stored(job) else JobId(job, wait))
        if not spelling:
            found = ask.count(question, digits)
            code = write_count(asked, found, digits, format == "mc", sat_exit_codes)
        else:
            listed = ask.Listed(question, whole=True, cubes=cubes)
            code = write_solutions(asked, listed, spelling, window, sat_exit_codes)
    raise SystemExit(code)
