"""Processes die, freeze and stop, and the answer stays exact."""

import os
import signal
import sys
import time

from chaos import FAULTS, run_chaos

from cofactor.common.defaults import MAX_LOSSES
from cofactor.common.store import keys
from support.processes import all_gone, descendants, rows, wait_for
from support.puzzles import endless, queens, queens_solutions

POISONED = """
import os, signal
from cofactor.cli.app import main
from cofactor.worker.engines.native import NativeEngine

NativeEngine.start = lambda self, task, alone: os.kill(os.getpid(), signal.SIGKILL)
main()
"""


def freeze_with_a_task(cluster, job, pid):
    """Gives the job's leases, once the worker is stopped while it holds one."""
    while True:
        cluster.busy_worker()
        os.kill(pid, signal.SIGSTOP)
        time.sleep(0.2)  # A commit may be on its way.
        if leases := cluster.server.redis.zrange(keys.LEASES % job.id, 0, -1, withscores=True):
            return leases
        os.kill(pid, signal.SIGCONT)


def test_chaos(kind, tmp_path):
    report = run_chaos(seed=1, kind=kind, folder=tmp_path, kills=6)
    assert report.tasks >= 200
    assert set(report.faults) == set(FAULTS)


def test_a_killed_machines_task_runs_again_with_the_real_lease(start_cluster):
    cluster = start_cluster(environment={})
    cluster.start_coordinator()
    machine = cluster.start_workers()
    job = cluster.submit(endless())
    (pid,) = descendants(machine.pid)
    leases = freeze_with_a_task(cluster, job, pid)
    machine.kill()
    ((lease, expiry),) = leases
    assert expiry / 1000 - cluster.server.redis.time()[0] < 10
    cluster.start_workers()
    task = lease.partition(b":")[0]
    wait_for(lambda: not cluster.server.redis.hexists(keys.OPEN % job.id, task))


def test_sigterm_hands_the_work_back(start_cluster):
    cluster = start_cluster(environment={})
    machine = cluster.start_workers(2)
    workers = descendants(machine.pid)
    job = cluster.submit(endless())
    before = cluster.wait_until(job, lambda status: status.workers == 2)
    assert machine.stop() == 0
    after = cluster.status(job)
    assert after.tasks_done >= before.tasks_done + 2
    assert cluster.server.redis.llen(keys.QUEUED % job.id) == after.tasks_open
    assert after.workers == 0 and cluster.workers() == [] and all_gone(workers)


def test_workers_do_not_outlive_their_supervisor(cluster):
    machine = cluster.start_workers(2)
    workers = descendants(machine.pid)
    assert len(workers) == 2
    machine.stop(signal.SIGKILL)
    wait_for(lambda: all_gone(workers))


def test_a_worker_that_wakes_late_does_not_commit_twice(cluster):
    sleeper = cluster.start_workers()
    (pid,) = descendants(sleeper.pid)
    job = cluster.submit(queens(10), task_budget=2)
    freeze_with_a_task(cluster, job, pid)
    cluster.start_workers()
    done = cluster.run(job.wait())

    os.kill(pid, signal.SIGCONT)
    assert wait_for(lambda: len(cluster.workers()) == 2) and sleeper.stop() == 0
    assert cluster.status(job) == done
    assert cluster.solutions(job) == queens_solutions(10)


def test_a_task_that_keeps_killing_its_worker_fails_the_job(cluster):
    cluster.start_coordinator()
    poisoned = cluster.start_workers(prefix=[sys.executable, "-c", POISONED])
    job = cluster.submit(queens(8), task_budget=20)
    error = cluster.wait_until(job, lambda status: status.state == "failed").error
    assert f"killed its worker {MAX_LOSSES} times" in error and "SIGKILL" in error
    assert error in cluster.command("results", job.id, "--wait", code=1).stderr

    poisoned.kill()
    cluster.start_workers()
    cluster.run(job.resume())
    assert cluster.solutions(job) == queens_solutions(8)


def test_all_ride_out_a_restart_of_the_server(start_cluster, start_server, kind):
    cluster = start_cluster(start_server(kind, appendonly="yes"))
    coordinators = [cluster.start_coordinator() for _ in range(2)]
    job = cluster.submit(queens(10), task_budget=1)
    waiter = cluster.start("results", job.id, "--wait")
    wait_for(lambda: len(cluster.server.redis.client_list()) >= 5)
    machine = cluster.start_workers(2)
    cluster.wait_until(job, lambda status: status.tasks_done > 0)

    cluster.server.kill()
    wait_for(lambda: all("trying again" in s.log for s in (*coordinators, machine, waiter)))
    cluster.server.start()
    assert waiter.wait() == 0
    assert sorted(rows(waiter.output)) == queens_solutions(10)
    wait_for(lambda: all("Redis is back" in service.log for service in coordinators))
    assert "starting another" not in machine.log


def test_a_server_that_goes_back_in_time_still_gives_the_exact_set(start_cluster, start_server):
    """The workers' warm engines have made fragments that the server no longer has."""
    cluster = start_cluster(start_server())
    cluster.start_workers(2)
    job = cluster.submit(queens(10), task_budget=3)
    cluster.wait_until(job, lambda status: status.tasks_done > 5)
    cluster.server.redis.save()
    saved = cluster.status(job).tasks_done
    cluster.wait_until(job, lambda status: status.tasks_done > saved + 20)
    cluster.server.kill()
    cluster.server.start()
    assert cluster.run(job.wait()).count == 724
    assert cluster.solutions(job) == queens_solutions(10)


def test_tasks_that_vanish_from_the_queue_come_back(cluster):
    job = cluster.submit(queens(6))
    cluster.server.redis.delete(keys.QUEUE, keys.QUEUED % job.id, keys.SERVED)
    cluster.start_workers()
    assert cluster.solutions(job) == queens_solutions(6)
