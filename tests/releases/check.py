"""Checks the two promises against earlier releases, each installed in an environment of its own.

PYTHONPATH=.:tests python tests/releases/check.py OLDER_COFACTOR...
"""

import json
import os
import pickle
import re
import subprocess
import sys
import tempfile
from contextlib import closing
from pathlib import Path

import cofactor as api
from cofactor import algebra
from support.cluster import Cluster
from support.processes import cofactor, rows
from support.puzzles import queens, queens_solutions, write_cnf
from support.servers import RedisServer

HERE = Path(__file__).parent
LINES = [
    "count examples/bicycle.cnf --assume Motor --format mc",
    "count examples/lawn.cnf --ignore-weights --engine reference",
    "marginals examples/bicycle.cnf --format csv",
    "solve examples/bicycle.cnf --project 1-6 --format csv --names",
    "solve examples/paper-example-2.cnf --sat-exit-codes",
    "explain examples/paper-example-2.cnf --clause 1",
    "count absent.cnf",
]


def run(older, *arguments):
    done = subprocess.run([older, *map(str, arguments)], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


def script(python, name, *arguments):
    """With -I, so that each Python finds only its own Cofactor."""
    return subprocess.check_output([python, "-I", HERE / name, *arguments])


def python_of(older):
    return Path(older).with_name("python")


def has_graphs(older):
    """Saved graphs and archives came with the second release."""
    return " save " in run(older, "--help")


def programs(older, _):
    then, now = (json.loads(script(p, "surface.py")) for p in (python_of(older), sys.executable))
    for name, parameters in then.items():
        assert set(parameters) <= set(now[name]), name
    parts = ["first", "second" if has_graphs(older) else "only_first"]
    printed = script(python_of(older), "program.py", *parts)
    run(older, "down")
    assert script(sys.executable, "program.py", *parts) == printed
    return f"{len(then)} names keep their arguments, and a program prints the same"


def commands(older, _):
    names, flags = re.findall(r"(?m)^[ │] ([a-z]+)  ", run(older, "--help")), 0
    for name in names:
        then, now = (
            set(re.findall(r"(?<!\S)--?[a-z][a-z0-9-]*", page))
            for page in (run(older, name, "--help"), cofactor(name, "--help").stdout)
        )
        assert then <= now, (name, then - now)
        flags += len(then)
    assert "solve" in names and flags > len(names)
    for line in LINES:
        then = subprocess.run([older, *line.split()], capture_output=True, text=True)
        now = cofactor(*line.split(), code=then.returncode)
        assert sorted(now.stdout.splitlines()) == sorted(then.stdout.splitlines()), line
    return f"{len(names)} keep their {flags} flags, and {len(LINES)} lines print the same"


def local_jobs(older, folder):
    source = write_cnf(queens(9), folder / "queens.cnf")
    done, counted = run(older, "submit", source), run(older, "submit", source, "--count-only")
    listed = rows(run(older, "results", done, "--wait"))
    run(older, "results", counted, "--wait", "--count")
    half = run(older, "submit", source, "--task-budget", 1, "--n0", 1, "--timeout", 0.3)
    run(older, "down")
    assert rows(cofactor("results", done).stdout) == listed
    assert cofactor("count", counted).stdout == f"{len(listed)}\n"
    while cofactor("results", half, "--wait", "--count", code=None).returncode == 3:
        cofactor("resume", half)
    assert sorted(rows(cofactor("results", half).stdout)) == sorted(listed) == queens_solutions(9)
    return "finished ones give the same rows in the same order, and a stopped one ends"


def together(older, folder, is_older_job):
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


def mixed_workers(older, folder):
    own, later = together(older, folder, True), together(older, folder, False)
    return f"on its job: {own}; on a job of this release: {later}"


def graphs(older, folder):
    if not has_graphs(older):
        return "it had none"
    source, saved = write_cnf(queens(10), folder / "queens.cnf"), folder / "queens.cofactor"
    run(older, "save", source, "--memory", "256K", "-o", saved)
    job = run(older, "submit", source, "--memory", "256K", "--archive", folder / "archive")
    run(older, "results", job, "--wait", "--count")
    run(older, "down")
    for stored in (saved, folder / "archive" / job):
        assert sorted(map(tuple, api.load(stored))) == queens_solutions(10)
        for name, *options in (["solve", "--shard", "2/3"], ["sample", "-n", 9, "--seed", 1]):
            then = run(older, name, stored, *options)
            assert rows(cofactor(name, stored, *options).stdout) == rows(then) != []
    return "a saved graph and an archive give the same shards and samples"


def pickles(older, _):
    kept = pickle.loads(script(python_of(older), "keep.py"))
    run(older, "down")
    x, y = algebra.variables("x y")
    assert kept["function"] == x & ~y and kept["call"] is api.count
    assert isinstance(kept["error"], api.InputError)
    assert isinstance(kept["status"], api.JobStatus) and kept["status"].count == 3
    assert bool(kept["solutions"]) == has_graphs(older)
    for found, *expected in kept["solutions"]:
        assert [list(found), dict(found.names), found.weight()] == expected
    return f"{len(kept['solutions'])} answers open, and a status, an error and two functions"


def main(*releases):
    for name in ("ARCHIVE", "REDIS_URL"):
        os.environ.pop(f"COFACTOR_{name}", None)
    for older in releases:
        print(older)
        for check in (programs, commands, local_jobs, mixed_workers, graphs, pickles):
            with tempfile.TemporaryDirectory() as folder:
                os.environ["COFACTOR_HOME"] = f"{folder}/home"
                try:
                    outcome = check(older, Path(folder))
                finally:
                    cofactor("down")
            print(f"  {check.__name__.replace('_', ' ')}: {outcome}")


if __name__ == "__main__":
    main(*sys.argv[1:])
