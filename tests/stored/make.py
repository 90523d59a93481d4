"""Stores jobs in today's format, for later releases to open.

    PYTHONPATH=.:tests python -m stored.make

Run it once for each new format version, and keep the files of the older ones.
"""

import json
import tempfile
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from stored import dump

from cofactor.common import defaults
from cofactor.common.store import keys, records
from support.cluster import Cluster
from support.oracle import formula_of
from support.servers import RedisServer
from tests.answers import test_detail

# With a unit, an equivalence, a gate, a free variable and hidden ones, so that a plan has them all.
RING = [[v, -(v % 12 + 1), (v + 4) % 12 + 1] for v in range(1, 13)]
EXTRAS = [[13], [-14, 2], [14, -2], [-15, 3], [-15, 8], [15, -3, -8]]
FORMULA = formula_of(16, RING + EXTRAS, [v for v in range(1, 17) if v not in (5, 10)])
WITH_COMPLETION = replace(FORMULA, xors=((1, 3, -7, 16),))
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
        for formula, options in [*((FORMULA, one) for one in JOBS), (WITH_COMPLETION, {})]:
            jobs.append(job := cluster.submit(formula, n0=4, task_budget=6, **options))
            cluster.work(tasks)
            assert (cluster.run(job.cancel()) == "done") == (name == "finished")
        for job in jobs[::2]:  # Half stay cancelled, and half have tasks in the queue.
            cluster.run(job.resume())
        dump.save(server.redis, Path(__file__).with_name(f"v{records.VERSION}-{name}.msgpack"))


def make_files():
    """A finished and a half-finished job with an archive, and a saved graph, all in segments."""
    defaults.LEAST_FRAGMENT_BYTES, defaults.LITTLE_SHARING = 1, 1000
    with (
        tempfile.TemporaryDirectory() as name,
        closing(RedisServer()) as server,
        Cluster(server, folder := Path(name)) as cluster,
    ):
        for is_whole in (True, False):
            job = cluster.submit(FORMULA, n0=2, memory=1024, archive=folder / "archive")
            while server.redis.llen(keys.PARTS % job.id) < 2:
                cluster.work(1)
            cluster.work(10**9 if is_whole else 0)
            assert (cluster.run(job.cancel()) == "done") == is_whole
            if is_whole:
                cluster.run(job.results()).save(folder / "saved.cofactor")
            server.redis.hset(keys.JOB % job.id, "archive", "/moved/since")
        here = Path(__file__).parent
        dump.save(server.redis, here / f"v{records.VERSION}-archived.msgpack")
        dump.save_files(folder, here / f"v{records.VERSION}-files.msgpack")


def make_graphs():
    """Saved graphs with completions and recipes, each beside its rows in their order."""
    with tempfile.TemporaryDirectory() as name:
        for kind in test_detail.KINDS:
            found = test_detail.solutions(kind, 0)[0]
            found.save(Path(name, f"{kind}.cofactor"))
            Path(name, f"{kind}.json").write_text(json.dumps(list(found), separators=",:"))
        dump.save_files(Path(name), Path(__file__).with_name(f"v{records.VERSION}-graphs.msgpack"))


if __name__ == "__main__":
    make("finished", tasks=10**9)
    make("half-finished", tasks=3)
    make_graphs()
    make_files()
