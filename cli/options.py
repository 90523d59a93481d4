"""The arguments and options that commands share, each declared once.

A command takes one (`redis: Redis = None`) or a whole group (`inputs: InputOptions`).
"""

import re
from pathlib import Path
from typing import Annotated, Literal, NamedTuple, cast

from cofactor.answers.window import Window, parse_shard
from cofactor.api.values import checked_digits
from cofactor.common import defaults
from cofactor.common.errors import InputError
from cofactor.common.tasks import Detail, Options, check_timeout
from cofactor.formats.input.problem import Problem
from cofactor.formats.input.readers import READERS

from .parsing.parameters import Argument
from .parsing.parameters import option as option  # for the options that only one command has

PROBLEM, SEARCH, OUTPUT, PLACE = "The problem", "The search", "The output", "Where it runs"


def size_in_bytes(text: str) -> int:
    match = re.fullmatch(r"(\d{1,20}(?:\.\d+)?) *(?:([kmgt])i?)?b?", text.lower())
    if not match:
        raise InputError(f"{text!r} is not a size such as 500M or 4G")
    return int(float(match[1]) * 1024 ** " kmgt".index(match[2] or " "))


def seconds(text: str) -> float:
    try:
        return check_timeout(float(text))
    except ValueError:
        raise InputError(f"{text!r} is not a number of seconds above 0") from None


def file_path(text: str) -> Path:
    if not text or text.endswith("/"):
        raise InputError(f"{text!r} is not the name of a file")
    return Path(text)


JobId = Annotated[str, Argument("JOB", "The id that `submit` printed.")]
Source = Annotated[
    str | None,
    Argument(
        "SOURCE",
        "A formula's or model's file (- is stdin), a saved graph, a job's id, or URL/JOB.",
        is_optional=True,
    ),
]

Redis = Annotated[
    str | None,
    option(PLACE, "Use this Redis and its workers.", metavar="URL", envvar="COFACTOR_REDIS_URL"),
]
Workers = Annotated[
    int | None,
    option(PLACE, "How many workers to start.", min=1, metavar="N", show_default="one a core"),
]


Stats = Annotated[bool, option(PLACE, "Say on stderr what the search did, and why.", "--stats")]


class Place(NamedTuple):
    redis: Redis = None
    workers: Workers = None
    stats: Stats = False


Project = Annotated[
    list[str] | None,
    option(
        PROBLEM, "Show only these variables: 1-10,15, names or 'CONFIG_*'.", metavar="VARIABLES"
    ),
]
NoProject = Annotated[bool, option(PROBLEM, "Ignore the file's projection.", "--no-project")]
NoHelpers = Annotated[bool, option(PROBLEM, "Hide the variables marked with $.", "--no-helpers")]
Assume = Annotated[
    list[str] | None,
    option(PROBLEM, "Keep only solutions with these literals: 3,-7 or names.", metavar="LITERALS"),
]
Where = Annotated[
    list[str] | None,
    option(PROBLEM, "Keep only solutions that satisfy this: 'a => b | c'.", metavar="EXPR"),
]
Minimal = Annotated[
    bool, option(PROBLEM, "Keep only solutions that have no smaller true set.", "--minimal")
]
Maximal = Annotated[
    bool, option(PROBLEM, "Keep only solutions that have no larger true set.", "--maximal")
]
NoAbstract = Annotated[bool, option(PROBLEM, "Hide a model's abstract features.", "--no-abstract")]
FreeOutputs = Annotated[
    bool, option(PROBLEM, "Make a circuit's outputs variables.", "--free-outputs")
]
Variables = Annotated[
    int | None, option(PROBLEM, "Add free variables up to this number.", min=0, metavar="N")
]
InputFormat = Annotated[
    str | None, option(PROBLEM, f"Read the file as {', '.join(READERS)}.", metavar="FORMAT")
]
Lenient = Annotated[bool, option(PROBLEM, "Read a file that does not fit its header.", "--lenient")]
IgnoreWeights = Annotated[bool, option(PROBLEM, "Drop the file's weights.", "--ignore-weights")]


class InputOptions(NamedTuple):
    project: Project = None
    no_project: NoProject = False
    no_helpers: NoHelpers = False
    no_abstract: NoAbstract = False
    assume: Assume = None
    where: Where = None
    minimal: Minimal = False
    maximal: Maximal = False
    free_outputs: FreeOutputs = False
    variables: Variables = None
    input_format: InputFormat = None
    lenient: Lenient = False
    ignore_weights: IgnoreWeights = False

    def problem(self) -> Problem:
        problem = self._asdict()
        for name in ("project", "assume"):  # Those that are repeated add up.
            problem[name] = ",".join(problem[name]) if problem[name] else None
        problem["where"] = self.where or None
        return cast(Problem, problem)


WeightsTable = Annotated[
    Path | None,
    option(PROBLEM, "Use this table of literals and weights.", metavar="CSV", parser=file_path),
]
Digits = Annotated[
    int | None,
    option(
        OUTPUT, "Round weights to N digits.", min=1, metavar="N", show_default=f"{defaults.DIGITS}"
    ),
]
Exact = Annotated[bool, option(OUTPUT, "Print weights as fractions.", "--exact")]


class Rounding(NamedTuple):
    digits: Digits = None
    exact: Exact = False

    def wanted(self) -> int | None:
        """The significant digits, or None for a fraction."""
        if self.exact and self.digits:
            raise InputError("--exact and --digits contradict each other: give one")
        return None if self.exact else checked_digits(self.digits or defaults.DIGITS)


EngineName = Annotated[
    Literal["native", "reference"],
    option(SEARCH, "The C++ kernel, or the paper's algorithm in Python."),
]
Split = Annotated[
    Literal["block", "clause"],
    option(SEARCH, "Whether the reference engine splits on a block of variables or on a clause."),
]
N0 = Annotated[
    int | None,
    option(SEARCH, "Solve a part of at most N variables directly.", "--n0", metavar="N"),
]
TaskBudget = Annotated[
    int | None,
    option(SEARCH, "A task hands back its open branches after N splits.", metavar="N"),
]
Memory = Annotated[
    int | None,
    option(
        SEARCH,
        "Cap the cache and graph of each process: 500M, 4G.",
        metavar="SIZE",
        parser=size_in_bytes,
    ),
]
GraphDetail = Annotated[
    Detail, option(SEARCH, "What the graph must hold: support, shown or explicit.", metavar="LEVEL")
]
Timeout = Annotated[
    float | None,
    option(SEARCH, "Stop after this many seconds.", metavar="SECONDS", parser=seconds),
]


class Search(NamedTuple):
    engine: EngineName = "native"
    split: Split = "block"
    n0: N0 = None
    task_budget: TaskBudget = None
    memory: Memory = None
    detail: GraphDetail = "support"
    timeout: Timeout = None

    def options(self) -> Options:
        return Options(**{k: v for k, v in self._asdict().items() if k != "timeout"})


OutputFormat = Annotated[
    Literal["dimacs", "bits", "csv", "jsonl", "packed", "parquet"],
    option(OUTPUT, "dimacs, bits, csv, jsonl, packed or parquet.", metavar="FORMAT"),
]
Cubes = Annotated[bool, option(OUTPUT, "Write disjoint partial assignments.", "--cubes")]
Names = Annotated[bool, option(OUTPUT, "Call variables by the file's names.", "--names")]
Extend = Annotated[bool, option(OUTPUT, "Add values for the hidden variables.", "--extend")]
Limit = Annotated[int | None, option(OUTPUT, "Write at most N solutions.", min=0, metavar="N")]
Offset = Annotated[int | None, option(OUTPUT, "Skip the first N solutions.", min=0, metavar="N")]
Shard = Annotated[
    str | None, option(OUTPUT, "Write part I of N equal parts, from 1.", metavar="I/N")
]
OutputPath = Annotated[
    Path | None,
    option(
        OUTPUT,
        "Write to this file; .gz, .xz and .bz2 are compressed.",
        "--output",
        "-o",
        metavar="PATH",
        parser=file_path,
    ),
]
SatExitCodes = Annotated[
    bool, option(OUTPUT, "Exit with 10 if satisfiable, 20 if not.", "--sat-exit-codes")
]


class Selection(NamedTuple):
    limit: Limit = None
    offset: Offset = None
    shard: Shard = None

    def window(self) -> Window:
        return Window(
            self.limit, self.offset, None if self.shard is None else parse_shard(self.shard)
        )
