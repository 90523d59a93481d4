"""A job's life on a server with real workers, through the commands and the client."""

import asyncio
import json
import signal
import subprocess
import sys
from itertools import pairwise

import pytest

from cofactor.common.errors import IncompleteError, InputError, JobError
from cofactor.common.store import keys
from support.oracle import brute_force, formula_of
from support.processes import rows, wait_for
from support.puzzles import endless, queens, queens_solutions, satisfies, write_cnf


def test_from_submit_to_results(start_cluster, start_server, kind, tmp_path):
    cluster = start_cluster(start_server(kind), environment={})
    coordinator = cluster.start_coordinator()
    file = write_cnf(queens(8), tmp_path / "queens.cnf")
    job = cluster.command("submit", file, "--task-budget", 20).stdout.strip()
    wait_for(lambda: f"job {job} is queued" in coordinator.log)
    assert json.loads(cluster.command("status", job, "--json").stdout) == {
        "id": job,
        "state": "queued",
        "count": None,
        "lower_bound": "0",
        "progress": 0,
        "tasks": {"done": 0, "open": 1},
        "workers": 0,
        "error": None,
        "seconds": 0,
    }

    cluster.start_workers(2)
    assert sorted(rows(cluster.command("results", job, "--wait").stdout)) == queens_solutions(8)
    everything = json.loads(cluster.command("status", "--json").stdout)
    (status,) = everything["jobs"]
    assert (status["state"], status["count"], status["progress"]) == ("done", "92", 1)
    assert status["tasks"]["done"] > 10 and status["tasks"]["open"] == 0
    assert len(everything["workers"]) == 2
    wait_for(lambda: f"job {job} is done" in coordinator.log)

    rq_info = [sys.executable, "-m", "rq.cli", "info", "--raw", "--url", cluster.url]
    shown = subprocess.check_output(rq_info, text=True)
    assert "queue cofactor 0, 0 executing" in shown
    assert all(f"worker {worker['name']} " in shown for worker in everything["workers"])


@pytest.mark.parametrize("engine", ["native", "reference"])
def test_leaves_are_in_sets_and_the_answer_is_exact(cluster, engine):
    clauses = [[v, -(v % 12 + 1), (v + 4) % 12 + 1] for v in range(1, 13)]
    cluster.start_workers(2)
    for projection in (None, [1, 2, 4, 7, 8, 9, 11]):
        formula = formula_of(12, clauses, projection)
        job = cluster.submit(formula, engine=engine, n0=4, task_budget=2)
        assert cluster.solutions(job) == sorted(brute_force(formula))
        assert cluster.status(job).tasks_done > 1
    leaves = cluster.server.scan(keys.LEAVES % ("*", "*"))
    assert {cluster.server.redis.type(key) for key in leaves} == {b"set"}


def test_sixteen_workers_give_the_exact_set(start_cluster):
    cluster = start_cluster(environment={})
    cluster.start_workers(16)
    job = cluster.submit(queens(10), task_budget=10)
    assert cluster.solutions(job) == queens_solutions(10)
    assert cluster.server.redis.hlen(keys.SESSIONS % job.id) > 8


def test_a_count_only_job_stores_no_graph(cluster):
    cluster.start_workers(2)
    job = cluster.submit(queens(9), count_only=True, task_budget=20)
    assert cluster.run(job.wait()).count == 352
    assert cluster.server.scan("*:nodes") == cluster.server.scan("*:leaves:*") == []
    with pytest.raises(InputError, match="only its count"):
        cluster.run(job.results())


def test_a_count_of_any_size_is_a_string_in_json(cluster):
    cluster.start_workers()
    job = cluster.submit([], variables=20_000, count_only=True)
    assert cluster.run(job.wait()).count == 2**20_000
    count = json.loads(cluster.command("status", job.id, "--json").stdout)["count"]
    assert (len(count), int(count[-30:])) == (6021, pow(2, 20_000, 10**30))
    assert "3.98e6020" in cluster.command("status").stdout


def test_cancel_keeps_what_is_done_and_resume_finishes(cluster):
    job = cluster.submit(queens(10), task_budget=10)
    cluster.work(20)
    assert "is cancelled" in cluster.command("cancel", job.id).stderr
    cluster.start_workers()
    stopped = cluster.status(job)
    assert cluster.server.redis.llen(keys.QUEUE) == 0
    found = rows(cluster.command("results", job.id, code=3).stdout)
    assert len(found) == len(set(found)) == stopped.lower_bound > 0
    assert set(found) < set(queens_solutions(10))
    with pytest.raises(IncompleteError, match="cancelled"):
        cluster.run(job.results())

    cluster.command("resume", job.id)
    assert cluster.solutions(job) == queens_solutions(10)
    assert cluster.run(job.cancel()) == "done"


def test_delete_leaves_no_key_and_spares_other_jobs(cluster):
    cluster.start_workers(2)
    before = set(cluster.server.scan())
    finished = cluster.submit(queens(6), task_budget=2)
    running = cluster.submit(endless())
    cluster.run(finished.wait())
    cluster.wait_until(running, lambda status: status.tasks_done > 2)
    cluster.command("delete", running.id)
    assert cluster.solutions(finished) == queens_solutions(6)
    cluster.run(finished.delete())
    wait_for(lambda: not any(worker.job for worker in cluster.workers()))
    assert set(cluster.server.scan()) - {keys.IDLE} <= before
    assert "no job" in cluster.command("status", running.id, code=1).stderr


def test_progress_and_the_lower_bound_never_fall(cluster):
    job = cluster.submit(queens(10), task_budget=10)
    seen = [cluster.status(job)]
    while seen[-1].state != "done":
        cluster.work(1)
        seen.append(cluster.status(job))
    assert len({status.progress for status in seen}) > 2
    for earlier, later in pairwise(seen):
        assert earlier.progress <= later.progress and earlier.lower_bound <= later.lower_bound
        assert earlier.progress < 1 and earlier.count is None
    assert seen[-1].count == 724


def test_a_small_job_overtakes_an_endless_one(cluster):
    cluster.start_workers()
    long = cluster.submit(endless())
    cluster.wait_until(long, lambda status: status.tasks_done > 0)
    small = cluster.submit(queens(7), task_budget=5)
    cluster.wait_until(small, lambda status: status.state == "done")
    assert cluster.solutions(small) == queens_solutions(7)
    assert cluster.wait_until(long, lambda status: status.workers).state == "running"


def test_tasks_that_cannot_change_the_answer_are_not_waited_for(cluster):
    """Three queens fit on no board of three, whatever the endless part beside them holds."""
    beside = [
        [literal + (400 if literal > 0 else -400) for literal in c] for c in queens(3).clauses()
    ]
    cluster.start_coordinator()
    cluster.start_workers(2)
    job = cluster.submit([*endless().clauses(), *beside], engine="reference", n0=0, task_budget=1)
    assert cluster.wait_until(job, lambda status: status.state == "done").count == 0
    assert cluster.solutions(job) == []


def test_one_client_runs_many_jobs_at_once(cluster):
    async def count(variables):
        job = await cluster.client.submit([[1, 2]], variables=variables, count_only=True)
        return (await job.wait()).count

    async def count_all():
        return await asyncio.gather(*map(count, range(2, 152)))

    cluster.start_workers()
    assert cluster.run(count_all()) == [3 << free for free in range(150)]


def test_a_wait_can_be_cancelled_at_any_point(cluster):
    job = cluster.submit(queens(4))

    async def is_cancelled_after(steps):
        waiting = asyncio.create_task(job.wait())
        for _ in range(steps):
            await asyncio.sleep(0)
        waiting.cancel()
        await asyncio.wait([waiting], timeout=10)
        return waiting.cancelled()

    assert all(cluster.run(is_cancelled_after(steps)) for steps in range(40))
    assert cluster.status(job).state == "queued"


def test_a_worker_that_joins_is_given_work(cluster):
    job = cluster.submit(endless())
    cluster.start_workers()
    cluster.wait_until(job, lambda status: status.workers == 1)
    cluster.start_workers()
    cluster.wait_until(job, lambda status: status.workers == 2)


def test_a_job_with_a_timeout_is_cancelled_with_true_solutions(cluster):
    cluster.start_workers()
    job = cluster.submit(endless(), timeout=0.5)
    assert cluster.run(job.wait()).state == "cancelled"
    cluster.wait_until(job, lambda status: status.lower_bound > 0)
    found = rows(cluster.command("results", job.id, "--limit", 5, code=None).stdout)
    assert found and all(satisfies(endless(), row) for row in found)


def test_solve_on_a_server_leaves_nothing_or_a_cancelled_job(cluster, tmp_path):
    cluster.start_workers(2)
    small, long = (
        write_cnf(queens(8), tmp_path / "8.cnf"),
        write_cnf(endless(), tmp_path / "20.cnf"),
    )
    found = cluster.command("solve", small, "--task-budget", 20).stdout
    assert sorted(rows(found)) == queens_solutions(8)
    assert len(set(rows(cluster.command("solve", long, "--limit", 3).stdout))) == 3
    assert cluster.server.scan("cofactor:*") == []

    solve = cluster.start("solve", long)
    wait_for(lambda: solve.output)
    assert solve.stop(signal.SIGINT) == 130
    (job,) = cluster.run(cluster.client.jobs())
    assert cluster.status(job).state == "cancelled"
    assert job.id in solve.log


def test_watch_follows_a_job_to_its_end(cluster):
    job = cluster.submit(queens(7))
    as_json, as_text = (cluster.start("status", job.id, "--watch", *o) for o in (["--json"], []))
    wait_for(lambda: as_json.output)
    cluster.start_workers()
    assert as_json.wait() == as_text.wait() == 0
    lines = [json.loads(line) for line in as_json.output.splitlines()]
    assert (lines[0]["state"], lines[-1]["count"]) == ("queued", "40")
    assert "\x1b" not in as_text.log
    assert as_text.output.splitlines()[1:3] == ["state      done", "solutions  40"]


@pytest.mark.parametrize("job", ["0123456789ab", "*", ""])
def test_an_unknown_job_is_an_error(cluster, job):
    with pytest.raises(JobError, match="there is no job"):
        cluster.run(cluster.client.job(job))
