"""Stores jobs in today's format, for later releases to open.

    PYTHONPATH=tests python -m stored.make

Run it once for each new format version, and keep the files of the older ones.
"""

import tempfile
from contextlib import closing
from pathlib import Path

from stored import dump

from cofactor.common.store import records
from support.cluster import Cluster
from support.oracle import formula_of
from support.servers import RedisServer

# With a unit, an equivalence, a gate, a free variable and hidden ones, so that a plan has them all.
RING = [[v, -(v % 12 + 1), (v + 4) % 12 + 1] for v in range(1, 13)]
EXTRAS = [[13], [-14, 2], [14, -2], [-15, 3], [-15, 8], [15, -3, -8]]
FORMULA = formula_of(16, RING + EXTRAS, [v for v in range(1, 17) if v not in (5, 10)])
JOBS = [
    {"engine": "native"},
    {"engine": "native", "count_only": True},
    {"engine": "reference"},
    {"engine": "reference", "split": "clause"},
]


def make(name, tasks):
    with (
        tempfile.TemporaryDirectory() as folder,
        closing(RedisServer()) as server,
        Cluster(server, Path(folder)) as cluster,
    ):
        jobs = []
        for options in JOBS:
            jobs.append(job := cluster.submit(FORMULA, n0=4, task_budget=6, **options))
            cluster.work(tasks)
            assert (cluster.run(job.cancel()) == "done") == (name == "finished")
        for job in jobs[::2]:  # Half stay cancelled, and half have tasks in the queue.
            cluster.run(job.resume())
        dump.save(server.redis, Path(__file__).with_name(f"v{records.VERSION}-{name}.msgpack"))


if __name__ == "__main__":
    make("finished", tasks=10**9)
    make("half-finished", tasks=3)
