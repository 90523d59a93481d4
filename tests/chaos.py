"""Kills, freezes, rewinds and fails over parts of a cluster, and checks that answers stay exact.

PYTHONPATH=. python tests/chaos.py [SEEDS [KILLS_PER_SEED]]
"""

import os
import random
import signal
import sys
import tempfile
import time
from collections import Counter
from contextlib import ExitStack, closing, suppress
from dataclasses import dataclass, field, replace
from decimal import Decimal
from fractions import Fraction
from itertools import cycle, islice
from pathlib import Path

import cofactor
from cofactor.common.store.retry import persist_async
from support.cluster import SHORT_LEASE, Cluster
from support.links import REPLICATED, Link
from support.oracle import blocking_clauses, formula_of
from support.processes import descendants, wait_for
from support.puzzles import queens, queens_solutions
from support.servers import KINDS, RedisServer, free_port
from support.weights import rounded, total_weight

FAULTS = ["freeze", "worker", "coordinator", "server", "machine", "lost writes", "failover"]
REWRITING = "aof_rewrite_in_progress", "aof_rewrite_scheduled"


@dataclass
class Report:
    faults: Counter = field(default_factory=Counter)
    """Only those after which the job was seen to be unfinished."""
    jobs: int = 0
    tasks: int = 0

    @property
    def kills(self):
        return self.faults.total() - self.faults["freeze"]


def banded(rng):
    """Clauses over near neighbours, partly hidden: many tasks meet the same sub-formulas."""
    while True:
        starts = (rng.randrange(1, 66) for _ in range(215))
        clauses = [[rng.choice((v, -v)) for v in rng.sample(range(s, s + 16), 3)] for s in starts]
        formula = formula_of(80, clauses, rng.sample(range(1, 81), 13))
        if len(solutions := blocking_clauses(formula)) > 1000:
            return formula, sorted(solutions)


def jobs(rng, archive):
    """A formula, its solutions and how to search it, for ever."""
    small = {"archive": archive, "memory": 256 << 10}
    while True:
        weights = {v: (Fraction(rng.randint(1, 999), 1000), Fraction(2, 3)) for v in range(1, 82)}
        weighted = replace(queens(9), weights=weights)
        yield weighted, queens_solutions(9), {"task_budget": 3, "count_only": True}
        yield queens(10), queens_solutions(10), {"task_budget": rng.randint(10, 30), **small}
        yield queens(10), queens_solutions(10), {"task_budget": rng.randint(3, 8)}
        yield *banded(rng), {"task_budget": 2, "n0": rng.randint(0, 4)}
        yield queens(10), queens_solutions(10), {"task_budget": 5, "count_only": True}


class Storm:
    """Each fault is a method, which starts again whatever it ended."""

    def __init__(self, cluster, rng, link, new_server):
        self.cluster, self.rng, self.link, self.new_server = cluster, rng, link, new_server
        self.machines = [cluster.start_workers(2), cluster.start_workers(1)]
        self.coordinators = [cluster.start_coordinator()]
        self.spare = None

    def pick_worker(self):
        """One that is at work, if there is any. The registry may also name some that are dead."""
        ours = wait_for(lambda: [pid for m in self.machines for pid in descendants(m.pid)])
        alive = self.cluster.run(persist_async(self.cluster.client.workers))
        busy = [worker.pid for worker in alive if worker.job]
        return self.rng.choice([pid for pid in ours if pid in busy] or ours)

    def worker(self):
        with suppress(ProcessLookupError):
            os.kill(self.pick_worker(), signal.SIGKILL)

    def machine(self):
        self.machines.pop(self.rng.randrange(2)).kill()
        self.machines.append(self.cluster.start("worker", "--processes", self.rng.randint(1, 2)))

    def coordinator(self):
        self.coordinators.pop(0).kill()
        while not self.coordinators or (len(self.coordinators) < 2 and self.rng.random() < 0.5):
            self.coordinators.append(self.cluster.start("coordinator"))

    def server(self):
        self.cluster.server.kill()
        time.sleep(self.rng.uniform(0, 0.5))
        self.cluster.server.start()

    def lost_writes(self):
        """As at a power cut: the log ends anywhere in its last part."""
        server = self.cluster.server
        log = max(server.folder.glob("appendonlydir/*.incr.aof"), key=os.path.getmtime)
        kept = log.stat().st_size
        wait_for(lambda: log.stat().st_size > kept + 2000)
        server.kill()
        os.truncate(log, self.rng.randint(kept, log.stat().st_size))
        server.start()

    def failover(self):
        """A replica that lags takes over. The old primary is demoted, or else dies."""
        old, new = self.cluster.server, self.spare or self.new_server()
        new.follow(old)
        # It writes its log anew as a replica, and one that is killed meanwhile would lose all.
        wait_for(lambda: not any(map(new.redis.info().get, REWRITING)))
        new.redis.replicaof("NO", "ONE")
        time.sleep(self.rng.uniform(0, 0.2))
        if self.rng.random() < 0.5:
            old.redis.replicaof("127.0.0.1", new.port)
            self.spare = old
        else:
            old.kill()
            self.spare = None
        self.cluster.server = self.link.target = new
        self.cluster.run(persist_async(self.cluster.client.workers))  # A write, so it moves too.

    def freeze(self):
        """Gives the way to wake it, once its lease is over."""
        pid = self.pick_worker()
        os.kill(pid, signal.SIGSTOP)

        def thaw():
            time.sleep(float(SHORT_LEASE["COFACTOR_TEST_LEASE"]) + self.rng.uniform(0.3, 0.8))
            os.kill(pid, signal.SIGCONT)

        return thaw

    def status(self, job):
        status = self.cluster.run(persist_async(job.status))
        assert status.state != "failed", status.error
        return status

    def wait_for_tasks(self, job, tasks):
        goal = self.status(job).tasks_done + tasks
        wait_for(lambda: (now := self.status(job)).tasks_done >= goal or now.state == "done")
        return self.status(job).state != "done"


def run_chaos(seed, kind, folder, kills):
    """Run jobs until so many kills, and each kind of fault, have hit one that was running."""
    rng, report = random.Random(seed), Report()
    faults = cycle(rng.sample(FAULTS, len(FAULTS)))
    fault = next(faults)

    def is_enough():
        return report.kills >= kills and len(+report.faults) == len(FAULTS)

    with ExitStack() as stack:

        def new_server():
            settings = {"appendonly": "yes", "port": free_port(), **REPLICATED}
            return stack.enter_context(closing(RedisServer(kind, **settings)))

        link = stack.enter_context(closing(Link(new_server())))
        cluster = stack.enter_context(Cluster(link.target, folder, link.url, SHORT_LEASE))
        storm = Storm(cluster, rng, link, new_server)
        # A short run ends in its first jobs, so only some seeds begin with the weighted one.
        for formula, expected, options in islice(
            jobs(rng, folder / "archive"), int(seed % 3 > 0), None
        ):
            job = cluster.submit(formula, **options)
            while not is_enough() and storm.wait_for_tasks(job, rng.randint(1, 30)):
                thaw = getattr(storm, fault.replace(" ", "_"))()
                if storm.status(job).state == "running":
                    report.faults[fault] += 1
                    fault = next(faults)
                if thaw:
                    thaw()
            end = wait_for(lambda job=job: (now := storm.status(job)).state == "done" and now)
            assert end.count == len(expected)
            if not options.get("count_only"):
                assert cluster.solutions(job) == expected
            if archive := options.get("archive"):
                assert sorted(map(tuple, cofactor.load(archive / job.id))) == expected
            if formula.weights:
                printed = cluster.command("results", job.id, "--count")
                assert Decimal(printed.stdout) == rounded(total_weight(formula, expected), 20)
                assert "searching again" not in printed.stderr
            report.jobs += 1
            report.tasks += end.tasks_done
            if is_enough():
                break
    return report


def main(seeds=20, kills=10):
    total = 0
    for seed in range(seeds):
        kind = KINDS[seed % 2]
        with tempfile.TemporaryDirectory() as folder:
            report = run_chaos(seed, kind, Path(folder), kills)
        total += report.kills
        faults = ", ".join(f"{name} {number}" for name, number in sorted(report.faults.items()))
        print(
            f"seed {seed}, {kind}: {report.jobs} jobs, {report.tasks} tasks; {faults}", flush=True
        )
    print(f"{total} kills over {seeds} seeds: every answer was exact")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
