"""Listing as text, against clasp."""

import statistics

from . import families, patcher
from .measure import COFACTOR, require, run
from .report import Table, verdict

PLENTY, MOST = 5_000_000, 100_000_000
FEW = 1_000_000
CLASP_SECONDS = 5


def count_rows(stream):
    """Each solution ends in ` 0`, on however many lines it stands."""
    rows, tail = 0, b""
    while block := stream.read1(1 << 20):
        rows += (tail + block).count(b" 0\n")
        tail = (tail + block[-2:])[-2:]
    return rows


def digest_rows(stream):
    """A hash for each solution, the same for any layout of its literals."""
    rows, row = [], []
    for line in stream:
        if line.startswith(b"v"):
            row += line.split()[1:]
            if row[-1] == b"0":
                rows.append(hash(tuple(row)))
                row = []
    return sorted(rows)


def unprojected(bench):
    return [case for case in bench.cases if not case.projected and case.count is not None]


def clasp_rate(case, most):
    """To the null device, like Cofactor's. A first run finds how many rows are worth the wait."""
    trial = ["clasp", "-n", most, f"--time-limit={CLASP_SECONDS}", case.clean_path]
    solutions = max(run(trial, read=count_rows).output, 1)
    return solutions / run(["clasp", "-n", solutions, case.clean_path], read=None).seconds


def plentiful(bench):
    generated = [families.hard_squares(8), families.dominoes(8), families.derangements(11)]
    cases = [c for c in unprojected(bench) if c.count >= PLENTY] + [
        *map(bench.generated, generated)
    ]
    table = Table(
        f"Listing up to {MOST:,} solutions to the null device: thousands a second",
        ["File", "Solutions", "Cofactor", "clasp", "Ratio"],
    )
    ratios = []
    for case in cases:
        command = [COFACTOR, "solve", case.path, "--limit"]
        checked = run([*command, PLENTY // 5], read=count_rows).output
        require(checked == PLENTY // 5, f"{case.name}: {checked} rows")
        solutions = min(case.count, MOST)
        ours = solutions / run([*command, MOST], read=None).seconds
        theirs = clasp_rate(case, solutions)
        ratios.append(ours / theirs)
        table.add(case.name, solutions, ours / 1000, theirs / 1000, ratios[-1])
    print()
    verdict("To clasp's rate, geometric mean", statistics.geometric_mean(ratios), at_least=100)
    patcher.against_copying(patcher.parse([*(str(case.path) for case in cases), "--gigabytes=2"]))


def unshared(bench):
    """The patcher's hardest lists."""
    generated = [*map(families.queens, [13, 14]), *map(families.latin_squares, [5, 6, 7])]
    paths = [str(bench.generated(instance).path) for instance in generated]
    patcher.against_copying(patcher.parse([*paths, "--gigabytes=1"]))


def scarce(bench):
    generated = [*map(families.queens, [12, 13]), families.langford(11), families.latin_squares(5)]
    cases = [c for c in unprojected(bench) if c.count < FEW] + [*map(bench.generated, generated)]
    table = Table(
        "Listing every solution, where clasp takes over a second: seconds",
        ["File", "Solutions", "Cofactor, 1 worker", "clasp", "Ratio"],
    )
    ratios = []
    for case in cases:
        clasp = ["clasp", "-n", 0, case.clean_path]
        theirs = run(clasp, read=None).seconds
        if theirs < 1:
            continue
        command = [COFACTOR, "solve", case.path, "--workers", 1]
        ours = run(command, read=None).seconds
        rows = run(command, read=digest_rows).output
        require(len(set(rows)) == len(rows) == case.count, f"{case.name}: the list is wrong")
        if theirs < bench.limit:
            require(rows == run(clasp, read=digest_rows).output, f"{case.name}: clasp disagrees")
        ratios.append(ours / theirs)
        table.add(case.name, case.count, ours, theirs, ratios[-1])
    print()
    verdict("To clasp's time, at worst", max(ratios, default=0.0), at_most=1)
