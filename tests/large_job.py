"""Sends 16 queens through a Redis of 48 MB into a folder and into S3, while everything is killed.

    PYTHONPATH=. python tests/large_job.py [folder|s3] [QUEENS]

With Redis gone, the archive must list each solution once.
"""

import os
import random
import subprocess
import sys
import tempfile
import time
from collections import Counter
from contextlib import ExitStack, closing
from itertools import cycle
from pathlib import Path

import numpy as np
from chaos import Storm

from benchmarks import families
from support.cluster import SHORT_LEASE, Cluster
from support.processes import COFACTOR
from support.s3 import S3Server
from support.servers import RedisServer

BETWEEN_FAULTS = 5
"""Seconds."""


def boards(url, n):
    """Each listed solution as one number, once it is seen to be a solution."""
    size, found = (n * n + 7) // 8, []
    command = [*COFACTOR, "results", url, "--format", "packed", "--memory", "64M"]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as results:
        while block := results.stdout.read(size << 16):
            packed = np.frombuffer(block, np.uint8).reshape(-1, size)
            squares = np.unpackbits(packed, axis=1, count=n * n).reshape(-1, n, n)
            assert (squares.sum(axis=2) == 1).all()
            files, ranks = squares.argmax(axis=2), np.arange(n)
            for lines in (files, files + ranks, files - ranks):
                assert np.diff(np.sort(lines)).all()
            found.append(files.astype(np.uint64) @ (np.uint64(n) ** ranks.astype(np.uint64)))
    assert results.returncode == 0
    return np.concatenate(found)


def run(place, n, folder, stack):
    instance, url, faults = families.queens(n), str(folder / "archive"), Counter()
    server = stack.enter_context(closing(RedisServer(appendonly="yes", maxmemory="48mb")))
    if place == "s3":
        s3 = stack.enter_context(closing(S3Server(folder / "s3")))
        os.environ |= s3.environment
        url = s3.url
    cluster = stack.enter_context(Cluster(server, folder, environment=SHORT_LEASE))
    storm = Storm(cluster, random.Random(0), link=None, new_server=None)
    kills = {name: getattr(storm, name) for name in ("worker", "coordinator", "machine", "server")}
    if place == "s3":
        kills["s3"] = lambda: (s3.kill(), s3.start())

    job = cluster.submit(instance.clauses, archive=url)
    for name in cycle(kills):
        time.sleep(BETWEEN_FAULTS)
        status = cluster.status(job)
        if status.state == "done":
            break
        if status.state == "failed":
            assert "cannot be used" in status.error, status.error
            cluster.run(job.resume())
            faults["resumed"] += 1
        kills[name]()
        faults[name] += 1
    assert set(kills) <= set(faults), f"the job ended before each fault had hit it: {faults}"
    server.kill()

    listed = boards(f"{url}/{job.id}", n)
    assert len(np.unique(listed)) == len(listed) == instance.count == status.count
    size = sum(file.stat().st_size for file in (folder / "archive").rglob("*.part"))
    size = s3.files().du(url) if place == "s3" else size
    print(f"{place}: {len(listed):,} solutions, each once, from {size >> 20} MB; {dict(faults)}")


def main(place=None, n=16):
    for kind in [place] if place else ["folder", "s3"]:
        with tempfile.TemporaryDirectory() as folder, ExitStack() as stack:
            run(kind, int(n), Path(folder), stack)


if __name__ == "__main__":
    main(*sys.argv[1:])
