"""Lists without end: their memory and rate under a cap, streams in Python, and the archive."""

import re
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from statistics import median

from . import families
from .footprint import watch
from .measure import COFACTOR, best_of, require, run
from .report import Table, verdict
from .scale.real import cluster

CAP, WORKERS = 64, 2
"""MB of `--memory`, and workers."""
RATE_SECONDS = 30

FIRST = "import cofactor, sys; next(cofactor.stream(sys.argv[1]))"
BATCHES = (
    "import cofactor, sys;"
    "print(sum(map(len, cofactor.stream(sys.argv[1], workers=1).batches(65536))))"
)


def endless_cases(bench):
    latin, queens = families.latin_squares(7), families.queens(19)
    return [bench.generated(i) for i in (latin, queens, families.side_by_side(latin, queens))]


def listed(case, seconds, *options):
    """The memory over time, and the rows a second."""
    command = [COFACTOR, "solve", case.path, "--workers", WORKERS, "--timeout", seconds, *options]
    samples, note = watch(command)
    found = re.search(r"time ran out; wrote (\d+)", note)
    require(found, f"{case.name}: {note}")
    return samples, int(found[1]) / samples[-1][0]


def peak(samples, start, end):
    return max(megabytes for second, megabytes in samples if start <= second < end)


def flat_memory(bench):
    table = Table(
        f"Listing on {WORKERS} workers with `--memory {CAP}M`: peak MB of all processes",
        ["File", "Minute 1", f"Minute {bench.minutes}", "Any time", "Growth"],
    )
    peaks, growths, end = [], [], 60 * bench.minutes
    cases = endless_cases(bench)
    with ThreadPoolExecutor(len(cases)) as threads:  # No time is taken, so they run side by side.
        runs = list(threads.map(lambda case: listed(case, end, "--memory", f"{CAP}M"), cases))
    for case, (samples, _) in zip(cases, runs, strict=True):
        first, last = peak(samples, 0, 60), peak(samples, end - 60, end)
        peaks.append(peak(samples, 0, end))
        growths.append(last / first)
        table.add(case.name, first, last, peaks[-1], growths[-1])
    print()
    verdict("MB, at worst", max(peaks), at_most=250 + CAP * WORKERS)
    verdict("The last minute to the first, at worst", max(growths), at_most=1.2)


def capped_rate(bench):
    table = Table(
        f"Thousands of rows a second on {WORKERS} workers, over {RATE_SECONDS} s",
        ["File", "No cap", f"`--memory {CAP}M`", "Ratio"],
    )
    ratios = []
    for case in endless_cases(bench):
        free, capped = (
            listed(case, RATE_SECONDS, *cap)[1] for cap in ([], ["--memory", f"{CAP}M"])
        )
        ratios.append(capped / free)
        table.add(case.name, free / 1000, capped / 1000, ratios[-1])
    print()
    verdict("With the cap to without, at worst", min(ratios), at_least=0.8)


def streams(bench):
    table = Table("`cofactor.stream`: seconds", ["Job", "Command", "Python", "Ratio"])
    path = bench.generated(families.queens(20)).path
    command = best_of(3, [COFACTOR, "solve", path, "--limit", 1]).seconds
    first = best_of(3, [sys.executable, "-c", FIRST, path]).seconds / command
    table.add("The first solution of queens-20", command, first * command, first)
    rates = []
    for instance in (families.queens(14), families.langford(12), families.posets(7)):
        case = bench.generated(instance)
        packed = [COFACTOR, "solve", case.path, "--workers", 1, "--format", "packed"]
        command = best_of(2, packed, read=None).seconds
        batches = best_of(2, [sys.executable, "-c", BATCHES, case.path])
        require(int(batches.output) == case.count, f"{case.name}: rows are missing")
        rates.append(command / batches.seconds)
        table.add(f"{case.name}, packed and as batches", command, batches.seconds, 1 / rates[-1])
    print()
    verdict("The first solution, to `solve --limit 1`", first, at_most=2)
    verdict("The rate of batches, to `--format packed`, at worst", min(rates), at_least=0.5)


def through_queue(case, *options):
    """Seconds from `submit` until the job is done, and until all of it is listed."""
    with cluster(WORKERS) as url:
        began = time.perf_counter()
        job = run([COFACTOR, "submit", case.path, "--redis", url, *options]).output.strip()
        results = [COFACTOR, "results", job, "--wait", "--redis", url]
        require(int(run([*results, "--count"]).output) == case.count, f"{case.name}: a wrong count")
        done = time.perf_counter() - began
        run([*results, "--format", "packed"], read=None)
        return done, time.perf_counter() - began


def archive(bench):
    case = bench.generated(families.queens(15))
    places = {"Redis": [], "A folder": ["--archive", bench.scratch / "archive"]}
    rounds = [[through_queue(case, *options) for options in places.values()] for _ in range(3)]
    table = Table(f"{case.name} as a job: seconds, the median of 3", ["Kept in", "Done", "Listed"])
    times = [list(map(median, zip(*runs, strict=True))) for runs in zip(*rounds, strict=True)]
    for place, row in zip(places, times, strict=True):
        table.add(place, *row)
    print()
    ratios = (archived / kept for kept, archived in zip(*times, strict=True))
    verdict("Through the archive to kept in Redis, at worst", max(ratios), at_most=1.2)
