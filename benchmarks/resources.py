"""Start-up, memory, growth with the input, and the choice of n0."""

import sys
import time

from cofactor.formats.input.load import load
from cofactor.kernel import search

from . import families
from .measure import COFACTOR, best_of, checked_count, peak_megabytes, require
from .report import Table, verdict


def start_up(bench):
    case = bench.generated(families.implications(4))
    table = Table("A tiny file: milliseconds, the best of 20", ["Command", "Time"])
    commands = {
        'python -c "import typer"': [sys.executable, "-c", "import typer"],
        "cofactor count": [COFACTOR, "count", case.path],
        "cofactor solve": [COFACTOR, "solve", case.path],
    }
    times = {name: best_of(20, command).seconds for name, command in commands.items()}
    for name, seconds in times.items():
        table.add(f"`{name}`", round(1000 * seconds))
    floor, *ours = times.values()
    print()
    verdict("To importing typer", max(ours) / floor, at_most=2)


def memory(bench):
    table = Table("Memory", ["Run", "Solutions", "Peak, MB", "Seconds"])
    peaks = []
    for parts in (9, 11):
        case = bench.generated(families.independent_parts(parts))
        peaks.append(peak_megabytes([COFACTOR, "solve", case.path]))
        table.add(f"`solve` {case.name}", case.count, peaks[-1], "")
    case = bench.generated(families.derangements(17))
    for cap in ("2G", "64M", "16M"):
        options = ["--workers", 1, "--memory", cap]
        peak = peak_megabytes([COFACTOR, "count", case.path, *options])
        seconds = checked_count(case, *options).seconds
        table.add(f"`count` {case.name} `--memory {cap}`", case.count, peak, seconds)
    print()
    verdict("Listing 49 times as many solutions", peaks[1] / peaks[0], at_most=1.2)


def growth(bench):
    table = Table("Counting ten times the input", ["File", "Seconds", "MB", "Time", "Memory"])
    ratios = []
    for family in (families.implications, families.no_two_in_a_row, families.independent_parts):
        costs = []
        for size in (10_000, 100_000, 1_000_000):
            case = bench.generated(family(size))
            seconds = checked_count(case, "--workers", 1, times=2).seconds
            costs.append((seconds, peak_megabytes([COFACTOR, "count", case.path, "--workers", 1])))
            step = [b / a for a, b in zip(*costs[-2:], strict=True)] if costs[1:] else []
            ratios += step
            table.add(case.name, *costs[-1], *(step or ["", ""]))
    print()
    verdict("Time or memory, at worst", max(ratios), at_most=15)


def leaves(_):
    """The kernel alone, on loose random 3-SAT, where most of the time goes into leaves."""
    formula = load(families.random_3_sat(65, 140).clauses)
    table = Table("Leaves: seconds, the best of 3", ["n0", "AVX2", "Portable"])
    tallies = set()
    for n0 in (0, 8, 12, 16, 20, 24):
        row = []
        for vectors in (True, False):
            settings = search.Settings()
            settings.count_only, settings.n0 = True, n0
            settings.strategy = search.Strategy.UNCHECKED
            settings.tune(vectors=vectors)
            runs = [count_in_kernel(formula, settings) for _ in range(3)]
            tallies.update(tally for _, tally in runs)
            row.append(min(runs)[0])
        table.add(n0, *row)
    require(len(tallies) == 1, "the count depends on the leaves")


def count_in_kernel(formula, settings):
    plan = search.make_plan(formula.variables, formula.literals, None, settings, 60)
    began = time.process_time()
    engine = search.Search(plan, settings)
    engine.start(b"")
    engine.run(600)
    return time.process_time() - began, engine.hand_back().tally
