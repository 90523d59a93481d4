"""Prints the tables of docs/deployment.md.

python -m benchmarks.scale [--only load|repetition] [--workers N] [FILE ...]
"""

import argparse
from pathlib import Path
from statistics import geometric_mean
from tempfile import TemporaryDirectory

from benchmarks import families
from benchmarks.report import Table, machine, verdict

from . import load
from .repetition import separate_workers
from .simulation import Costs, Simulation

MINUTE = 60
SEPARATE = 32


def show_load(workers):
    run = load.run(workers, MINUTE)
    columns = ["Workers", "Seconds", "Efficiency", "All busy after", "Tasks", "Server", "when idle"]
    Table("Run: the load test", columns).add(
        workers,
        run.seconds,
        f"{run.efficiency:.0%}",
        f"{run.filled:.1f} s",
        run.tasks,
        f"{run.server:.0%}",
        f"{run.idle_server:.0%}",
    )
    print()
    verdict("Efficiency", run.efficiency, at_least=0.8)
    verdict("The server's part of a core", run.server, at_most=0.5)
    verdict("Seconds until all are busy", run.filled, at_most=5)
    return Costs(
        (run.server - run.idle_server) * run.seconds / run.tasks, run.idle_server / workers
    )


def show_repetition(paths):
    columns = ["Job", "CPU seconds on one", f"on {SEPARATE}", "Ratio", "Spread over"]
    table, ratios = Table("Run: repeated search", columns), []
    with separate_workers(1) as on_one, separate_workers(SEPARATE) as on_many:
        for path in paths:
            one, many = on_one(path), on_many(path)
            assert one.count == many.count, path
            ratios.append(many.cpu / one.cpu)
            table.add(Path(path).stem, one.cpu, many.cpu, ratios[-1], round(many.spread))
    print()
    verdict("The geometric mean", geometric_mean(ratios), at_most=1.3)
    verdict("The worst", max(ratios), at_most=2)
    return geometric_mean(ratios)


def show_simulation(costs, repetition):
    title = f"Simulated: a job of one minute, at {costs.task * 1e6:.0f} µs of the server a task"
    table = Table(
        title, ["Workers", "Server", "Efficiency", f"over a repetition of {repetition:.2f}"]
    )
    for workers in (64, 256, 1024, 2048, 4096):
        efficiency, server = Simulation(workers, MINUTE, costs).run()
        table.add(workers, f"{server:.0%}", f"{efficiency:.0%}", f"{efficiency / repetition:.0%}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", help="formulas besides the generated ones")
    parser.add_argument("--only", choices=["load", "repetition"])
    parser.add_argument("--workers", type=int, default=1024, help="of the load test")
    arguments = parser.parse_args()
    print(machine())
    costs, repetition = None, 1.0
    if arguments.only != "repetition":
        costs = show_load(arguments.workers)
    if arguments.only != "load":
        with TemporaryDirectory() as folder:
            jobs = [*families.long_counts()[:2], families.hard_squares(22)]
            repetition = show_repetition([j.write(Path(folder)) for j in jobs] + arguments.files)
    if costs:
        show_simulation(costs, repetition)


if __name__ == "__main__":
    main()
