"""Prints the tables of docs/deployment.md: python -m benchmarks.scale [FILE ...]"""

import sys
from pathlib import Path

from benchmarks import families
from benchmarks.report import Table
from cofactor.common import defaults
from cofactor.common.input.load import load
from cofactor.worker import pacing

from . import real
from .costs import measure
from .simulation import Simulation
from .trees import record

WORKERS = [2, 4, 8, 16, 32, 64, 128, 256, 512, 1024]
HOUR = 3600.0
ROUND_TRIP = 0.0005
"""Seconds, assumed for a local network. The measured costs are those of a unix socket."""


def formulas(paths):
    if paths:
        return {Path(path).stem: load(path) for path in paths}
    instances = [families.queens(14), families.langford(12)]
    return {one.name: load(one.clauses, variables=one.variables) for one in instances}


def show_costs(costs):
    table = Table("Measured cost", ["Of one", "Redis CPU", "Worker's time"])
    for name, cost in costs._asdict().items():
        table.add(name, f"{cost.redis * 1e6:.0f} µs", f"{cost.worker * 1e6:.0f} µs")
    table = Table("Workers that one Redis feeds at half of its core", ["Mean task", "Workers"])
    for seconds in (defaults.CHECKPOINT, 1, 0.1, 0.01):
        load = costs.task.redis / seconds + costs.poll.redis / pacing.poll_interval(seconds)
        table.add(f"{seconds:g} s", round(0.5 / load))


def show_check(jobs, recordings, costs):
    header = ["Job", "Kernel alone", "1 worker", "simulated", "2 workers", "simulated"]
    table = Table("The simulation against real runs", header)
    for name, formula in jobs.items():
        recording = recordings[name]
        row, counts = [name, f"{recording.planning + recording.searching:.2f} s"], set()
        for workers in (1, 2):
            status = real.run(formula, workers)
            counts.add(status.count)
            simulated = Simulation(recording, costs, workers).run()
            row += [f"{status.seconds:.2f} s", f"{simulated.seconds:.2f} s"]
        assert len(counts) == 1 and None not in counts, counts
        table.add(*row)


def show_simulation(recordings, costs):
    title = "Simulated efficiency, each recorded tree stretched to an hour of CPU time"
    table = Table(title, ["Workers", *recordings, "Redis busy"])
    for workers in WORKERS:
        outcomes = [
            Simulation(recording, costs, workers, searching=HOUR, round_trip=ROUND_TRIP).run()
            for recording in recordings.values()
        ]
        efficiencies = [f"{HOUR / workers / outcome.seconds:.0%}" for outcome in outcomes]
        table.add(workers, *efficiencies, f"{max(o.redis_load for o in outcomes):.1%}")
    print()
    for name, one in recordings.items():
        print(f"{name}: {one.pieces:,} pieces, the largest stretched to {one.largest * HOUR:.1f} s")


def main(paths):
    jobs = formulas(paths)
    with real.cluster(workers=0) as url:
        costs = measure(url, load([[1]]))
    show_costs(costs)
    recordings = {name: record(formula) for name, formula in jobs.items()}
    show_check(jobs, recordings, costs)
    show_simulation(recordings, costs)


if __name__ == "__main__":
    main(sys.argv[1:])
