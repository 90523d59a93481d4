"""Workers of two releases on one server cooperate or refuse by version, and never damage a job.

PYTHONPATH=. python tests/releases.py OLDER_COFACTOR
"""

import subprocess
import sys
import tempfile
from contextlib import closing
from pathlib import Path

from support.cluster import Cluster
from support.processes import rows
from support.puzzles import queens, queens_solutions, write_cnf
from support.servers import RedisServer


def together(older, is_older_job, folder):
    """The older worker meets a job that this release has worked on."""
    with closing(RedisServer()) as server, Cluster(server, folder) as cluster:
        arguments = ["submit", write_cnf(queens(9), folder / "queens.cnf"), "--task-budget", "3"]
        if is_older_job:
            id = subprocess.check_output([older, *arguments, "--redis", cluster.url], text=True)
        else:
            id = cluster.command(*arguments).stdout
        job = cluster.run(cluster.client.job(id.strip()))
        if is_older_job:
            old = cluster.start_workers(prefix=[older])
            cluster.wait_until(job, lambda status: status.tasks_done > 0)
            cluster.work(20)
        else:
            cluster.work(5)
            old = cluster.start_workers(prefix=[older])
        status = cluster.run(job.wait())
        if status.state == "failed":
            assert "format version" in status.error, status.error
            old.stop()
            cluster.run(job.resume())
        cluster.start_workers()
        listed = cluster.command("results", job.id, "--wait").stdout
        assert sorted(rows(listed)) == queens_solutions(9)
        return "refused by version, and exact after resume" if status.error else "exact"


def main(older):
    for is_older_job in (True, False):
        with tempfile.TemporaryDirectory() as folder:
            outcome = together(older, is_older_job, Path(folder))
        print(f"a job of {'the older' if is_older_job else 'this'} release: {outcome}")


if __name__ == "__main__":
    main(*sys.argv[1:])
