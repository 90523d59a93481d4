from typing import Annotated, Literal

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
from cofactor.common.errors import InputError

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
    from cofactor.answers.answer import Answer
    from cofactor.answers.listing import Listing
    from cofactor.cli.display.progress import Progress
    from cofactor.cli.searching import fetch, stored_answer
    from cofactor.cli.stopping import Stop
    from cofactor.cli.writing import Writer, output_to, write_count
    from cofactor.formats.output.formats import Format

    stop, window, digits, spelling = Stop(), selection.window(), rounding.wanted(), None
    if format != "plain" and format != "mc" and not count:
        spelling = Format(format or "dimacs", cubes, names, extend)
        spelling.check()
    elif format not in (None, "plain", "mc") or cubes or extend or selection != Selection():
        raise InputError("a count has the formats plain and mc, and no cubes or parts")

    with output_to(output, job) as sink, Progress() as progress:
        answer = stored_answer(job, InputOptions(), memory) or fetch(
            job, redis, progress, wait=wait, count_only=not spelling, memory=memory
        )
        progress.clear()
        if not spelling and answer.formula.weights is not None:
            from cofactor.cli.weighing import weigh, write_weight

            if isinstance(answer, Answer) and answer.tally.weight is None:  # It is in the graph.
                answer = fetch(job, redis, progress, wait=False, count_only=False, memory=memory)
            options = Search(memory=memory).options(count_only=True)
            found = weigh(answer.formula, answer, digits, options, Place(redis), stop)
            code = write_weight(found, digits, format == "mc", sink, stop, sat_exit_codes)
        elif not spelling:
            code = write_count(answer, format == "mc", sink, stop, sat_exit_codes)
        elif answer.count_only:
            raise InputError(f"job {job} keeps only its count: add --count")
        else:
            writer = Writer(Listing(answer.formula, spelling, window, sink), stop, progress)
            with stop:
                writer.catch_up(answer, answer.segments)
            code = writer.close(answer, sat_exit_codes)
    raise SystemExit(code)
