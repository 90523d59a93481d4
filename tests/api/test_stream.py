"""`cofactor.stream` and `Client.stream`, and `solve` through a server too small for its list."""

import asyncio
import os
import subprocess
import sys
import time
from itertools import islice

import numpy as np
import pytest

import cofactor as api
from cofactor.common.store import keys
from support.oracle import brute_force, formula_of
from support.processes import COFACTOR, PATIENCE, all_gone, descendants, rows, wait_for
from support.puzzles import (
    are_all_twelve_queens,
    endless,
    is_peaceful,
    queens,
    queens_solutions,
    write_cnf,
)

SMALL = 256 << 10


def literals(tables):
    table = np.concatenate(tables)
    assert table.dtype == np.bool_
    return sorted(map(tuple, np.where(table, 1, -1) * np.arange(1, table.shape[1] + 1)))


@pytest.mark.parametrize("options", [{}, {"workers": 2, "task_budget": 200, "memory": SMALL}])
def test_a_stream_gives_each_solution_once(options):
    assert sorted(map(tuple, api.stream(queens(11), **options))) == queens_solutions(11)
    tables = list(api.stream(queens(11), **options).batches(1000))
    assert list(map(len, tables)) == [1000, 1000, 680]
    assert literals(tables) == queens_solutions(11)


def test_cubes_projections_and_empty_lists():
    formula = formula_of(4, [[1, 2], [-2, 3, 4]], [1, 2, 3])
    with api.stream(formula) as solutions:
        assert solutions.variables == (1, 2, 3)
        assert set(map(tuple, solutions)) == brute_force(formula)
    assert sum(2 ** (3 - len(cube)) for cube in api.stream(formula, cubes=True)) == 6
    assert list(api.stream([[1], [-1]])) == list(api.stream([[1], [-1]]).batches(5)) == []
    assert [table.shape for table in api.stream([[1]], project=[]).batches(5)] == [(1, 0)]
    assert [len(table) for table in api.stream([[1, 2]]).batches(3)] == [3]


def test_misuse_is_refused_at_once():
    for call in [
        lambda: api.stream([[0]]),
        lambda: api.stream([[1]], workers=0),
        lambda: api.stream([[1]]).batches(0),
        lambda: api.stream([[1]], cubes=True).batches(9),
    ]:
        with pytest.raises(api.InputError):
            call()
    solutions = api.stream([[1, 2]])
    next(solutions)
    with pytest.raises(api.InputError, match="read once"):
        solutions.batches(2)


def read_until_workers_run(solutions):
    before = set(descendants(os.getpid()))
    while True:
        assert all(map(is_peaceful, islice(solutions, 100)))
        if (
            len(
                started := [
                    pid
                    for pid, name in descendants(os.getpid()).items()
                    if pid not in before and not name.startswith("ps")
                ]
            )
            >= 4
        ):
            return started


def test_leaving_early_ends_the_search():
    with api.stream(endless(), workers=2) as solutions:
        started = read_until_workers_run(solutions)
    assert all_gone(started) and list(solutions) == []
    started = read_until_workers_run(api.stream(endless(), workers=2))
    assert all_gone(started)


def test_a_stream_that_is_still_open_does_not_hold_up_the_exit(tmp_path):
    script = (
        "import cofactor, sys; s = cofactor.stream(sys.argv[1], workers=2, task_budget=50)\n"
        "for _ in range(300): next(s)"
    )
    command = [sys.executable, "-c", script, write_cnf(endless(), tmp_path / "endless.cnf")]
    done = subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE)
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.parametrize("formula", [endless(), formula_of(80, [[1]])], ids=["search", "list"])
def test_a_timeout_comes_after_what_was_found(formula, monkeypatch):
    solutions, clock = api.stream(formula, workers=1, timeout=1000), time.monotonic
    found = list(map(tuple, islice(solutions, 100)))
    monkeypatch.setattr(time, "monotonic", lambda: clock() + 2000)
    with pytest.raises(api.IncompleteError, match="time ran out"):
        found.extend(map(tuple, solutions))
    assert len(set(found)) == len(found) >= 100


def test_the_async_client_streams_and_leaves_no_job(cluster):
    cluster.start_workers()

    async def read():
        found = [tuple(row) async for row in cluster.client.stream(queens(10), memory=SMALL)]
        assert sorted(found) == queens_solutions(10)
        tables = [table async for table in cluster.client.stream(queens(8)).batches(50)]
        assert literals(tables) == queens_solutions(8)
        async with cluster.client.stream(endless()) as solutions:
            with pytest.raises(TimeoutError):
                await asyncio.wait_for(anext(solutions), 0.01)
            assert is_peaceful(await anext(solutions))
            assert len(await cluster.client.jobs()) == 1
        assert await cluster.client.jobs() == []

    cluster.run(read())


def test_workers_wait_for_a_slow_reader_and_redis_stays_small(cluster, tmp_path):
    cluster.start_workers(2)
    cluster.start_coordinator()
    redis, source = cluster.server.redis, write_cnf(queens(12), tmp_path / "queens.cnf")
    command = [*COFACTOR, "solve", source, "--memory", "256K", "--redis", cluster.url]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as solve:
        try:
            (job,) = wait_for(lambda: cluster.run(cluster.client.jobs()))
            key = keys.JOB % job.id
            output = "".join(islice(solve.stdout, 6000))
            wait_for(lambda: redis.hexists(key, "held") and not cluster.status(job).workers)
            status = cluster.status(job)
            assert status.state == "running" and 6000 <= status.lower_bound < 14200
            assert redis.llen(keys.LOG % job.id) < status.tasks_done / 2
            assert cluster.run(job.resume()) == "running" and redis.hexists(key, "room")
            assert "keeps only its count" in cluster.command("results", job.id, code=2).stderr
            output += solve.stdout.read()
        except BaseException:
            solve.kill()
            raise
    assert are_all_twelve_queens(rows(output))
    assert solve.returncode == 0 and cluster.server.scan("cofactor:job:*") == []


def test_a_stream_whose_reader_is_killed_can_be_taken_over(cluster, tmp_path):
    source = write_cnf(queens(12), tmp_path / "queens.cnf")
    solve = cluster.start("solve", source, "--memory", "256K")
    (job,) = wait_for(lambda: cluster.run(cluster.client.jobs()))
    solve.kill()
    cluster.start_workers()
    wait_for(lambda: cluster.server.redis.hexists(keys.JOB % job.id, "held"))
    assert are_all_twelve_queens(cluster.solutions(job))


def test_only_a_stream_without_a_reader_is_taken_over_or_given_up(cluster, tmp_path):
    redis, source = cluster.server.redis, write_cnf(endless(), tmp_path / "endless.cnf")
    solve = cluster.start("solve", source, "--memory", "256K", "--format", "packed")
    (job,) = wait_for(lambda: cluster.run(cluster.client.jobs()))
    wait_for(lambda: redis.exists(keys.READER % job.id))
    cluster.run(job.resume())
    assert redis.hexists(keys.JOB % job.id, "room")
    cluster.start_workers()
    wait_for(lambda: redis.hexists(keys.JOB % job.id, "unloaded"))
    solve.kill()
    assert "its reader is gone" in cluster.command("results", job.id, "--wait", code=1).stderr

    cluster.run(job.delete())
    solve = cluster.start("solve", source, "--memory", "256K", "--format", "packed")
    (job,) = wait_for(lambda: cluster.run(cluster.client.jobs()))
    wait_for(lambda: redis.hexists(keys.JOB % job.id, "cut"))
    solve.stop()
    assert cluster.run(cluster.client.jobs()) == []
