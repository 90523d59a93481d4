"""The local cluster, which `submit` starts and which outlives it."""

import fcntl
import json
import os
import re
import signal
import subprocess

import pytest
import redis

from cofactor.common.machine import usable_memory
from cofactor.coordinator.cluster import data
from cofactor.coordinator.cluster.local import LocalCluster
from support.processes import (
    COFACTOR,
    all_gone,
    cofactor,
    descendants,
    process_table,
    rows,
    wait_for,
)
from support.puzzles import endless, queens, queens_solutions, write_cnf
from support.servers import binary


def processes(home):
    supervisor = int((home / "cluster.pid").read_text())
    return [supervisor, *descendants(supervisor)]


def status(job):
    return json.loads(cofactor("status", job, "--json").stdout)


def test_a_job_outlives_submit_and_down(home, tmp_path):
    job = cofactor("submit", write_cnf(queens(8), tmp_path / "queens.cnf")).stdout.strip()
    first = cofactor("results", job, "--wait").stdout
    assert sorted(rows(first)) == queens_solutions(8)
    running = processes(home)
    assert "has stopped" in cofactor("down").stderr
    wait_for(lambda: all_gone(running))
    assert "not running" in cofactor("down").stderr
    assert cofactor("results", job).stdout == first


def test_jobs_go_on_after_the_whole_cluster_is_killed(home, tmp_path):
    long, short = (
        cofactor(
            "submit", write_cnf(formula, tmp_path / "f.cnf"), "--task-budget", 50
        ).stdout.strip()
        for formula in (endless(), queens(8))
    )
    wait_for(lambda: status(short)["state"] == "done")
    running = processes(home)
    os.killpg(running[0], signal.SIGKILL)
    wait_for(lambda: all_gone(running))
    done = status(long)["tasks"]["done"]
    assert sorted(rows(cofactor("results", short).stdout)) == queens_solutions(8)
    wait_for(lambda: status(long)["tasks"]["done"] > done)


def test_a_server_with_more_data_than_its_maxmemory_still_gives_and_deletes_it(
    home, tmp_path, monkeypatch
):
    file = write_cnf(queens(8), tmp_path / "queens.cnf")
    job = cofactor("submit", file).stdout.strip()
    cofactor("results", job, "--wait", "--count")
    with redis.Redis.from_url(LocalCluster().url) as server:
        settings = server.config_get("maxmemory", "maxmemory-policy")
    assert settings == {"maxmemory": str(usable_memory() // 2), "maxmemory-policy": "noeviction"}
    cofactor("down")

    monkeypatch.setenv("COFACTOR_REDIS_MEMORY", "lots")
    assert "such as 500mb" in cofactor("results", job, code=2).stderr
    monkeypatch.setenv("COFACTOR_REDIS_MEMORY", "1kb")
    assert sorted(rows(cofactor("results", job).stdout)) == queens_solutions(8)
    assert status(job)["count"] == "92"
    assert "COFACTOR_REDIS_MEMORY" in cofactor("submit", file, code=1).stderr
    cofactor("delete", job)
    assert json.loads(cofactor("status", "--json").stdout)["jobs"] == []
    assert not any((home / "archive").iterdir())


def test_submits_at_once_start_one_cluster(home, tmp_path):
    command = [*COFACTOR, "submit", write_cnf(queens(5), tmp_path / "queens.cnf")]
    submits = [subprocess.Popen(command, stdout=subprocess.PIPE, text=True) for _ in range(3)]
    jobs = {submit.communicate()[0].strip() for submit in submits}
    assert {job["id"] for job in json.loads(cofactor("status", "--json").stdout)["jobs"]} == jobs
    assert len(jobs) == 3
    named = {
        pid for pid, (_, command) in process_table().items() if LocalCluster().url[7:] in command
    }
    assert named <= set(processes(home))


@pytest.mark.parametrize("command", [["down"], ["status"]])
def test_a_cluster_on_another_machine_is_left_alone_and_so_is_its_namesake(home, command):
    """A shared file system shows that cluster as a held lock, and a number that means nothing."""
    (home / "data").mkdir(parents=True)
    with (
        subprocess.Popen(["cat"], stdin=subprocess.PIPE, start_new_session=True) as namesake,
        (home / "cluster.pid").open("w") as lock,
    ):
        fcntl.flock(lock, fcntl.LOCK_EX)
        print(namesake.pid, file=lock, flush=True)
        assert "runs on another machine" in cofactor(*command, code=1).stderr
        assert namesake.poll() is None


def test_looking_starts_nothing_where_there_never_was_a_job(home):
    assert cofactor("status").stdout == "No jobs.\n\nNo workers.\n"
    assert "no job" in cofactor("status", "0123456789ab", code=1).stderr
    assert not home.exists()


def test_a_home_with_a_long_and_odd_name(home, monkeypatch):
    monkeypatch.setenv("COFACTOR_HOME", str(home / ("a b%?#é" * 20)))
    job = cofactor("submit", "-", "--count-only", input="p cnf 3 1\n1 2 0\n").stdout.strip()
    assert cofactor("results", job, "--wait", "--count").stdout == "6\n"


def test_a_home_that_cannot_be_made_is_explained(home):
    home.write_text("a file")
    assert "COFACTOR_HOME" in cofactor("submit", "-", input="p cnf 1 0\n", code=1).stderr


def finished_job(tmp_path):
    job = cofactor("submit", write_cnf(queens(6), tmp_path / "queens.cnf")).stdout.strip()
    cofactor("results", job, "--wait", "--count")
    return job


def family():
    with redis.Redis.from_url(LocalCluster().url) as server:
        return server.info().get("server_name", "redis")


@pytest.mark.parametrize(
    "tail",
    [
        bytes(3000),
        b"*1\r\n$5\r\nMULTI\r\n*1\r\n$8\r\nFLUSHALL\r\n" + bytes(4096) + b"*1\r\n$4\r\nEXEC\r\n",
    ],
    ids=["zeros", "a hole in a transaction"],
)
def test_the_log_is_mended_after_a_power_cut(home, tmp_path, tail):
    job = finished_job(tmp_path)
    cofactor("down")
    (log,) = home.glob("data/appendonlydir/*.incr.aof")
    whole = log.read_bytes()
    log.write_bytes(whole + tail)
    result = cofactor("results", job)
    assert sorted(rows(result.stdout)) == queens_solutions(6)
    (copy,) = home.glob("data/*.damaged")
    assert f"last {len(tail)} bytes are cut off" in result.stderr and str(copy) in result.stderr
    assert copy.read_bytes() == whole + tail and log.read_bytes().startswith(whole)


def test_a_log_with_other_damage_is_left_as_it_is(home, tmp_path):
    job = finished_job(tmp_path)
    cofactor("down")
    (log,) = home.glob("data/appendonlydir/*.incr.aof")
    log.write_bytes(damaged := b"?" + log.read_bytes())
    assert "did not start" in cofactor("results", job, code=1).stderr
    assert log.read_bytes() == damaged


def test_a_home_stays_with_a_server_that_reads_it(home, tmp_path, monkeypatch):
    """It begins with the wheel's Valkey, as every home of the first release did."""
    programs = tmp_path / "bin"
    programs.mkdir()
    debians = binary("redis")
    monkeypatch.setenv("PATH", str(programs))
    job = finished_job(tmp_path)
    cofactor("down")
    (programs / "redis-server").symlink_to(debians)
    assert sorted(rows(cofactor("results", job).stdout)) == queens_solutions(6)
    assert family() == "valkey"
    cofactor("down")

    monkeypatch.setenv("COFACTOR_HOME", str(home / "new"))
    job = finished_job(tmp_path)
    assert family() == "redis"
    cofactor("down")
    (programs / "redis-server").unlink()
    (snapshot,) = home.glob("new/data/appendonlydir/*.base.rdb")
    written = snapshot.read_bytes()
    snapshot.write_bytes(re.sub(rb"(?s)(redis-ver.)\d", rb"\g<1>9", written))
    assert "need redis-server 9." in cofactor("results", job, code=1).stderr
    snapshot.write_bytes(written)
    if data.writer(home / "new/data").version <= (7, 2):
        assert sorted(rows(cofactor("results", job).stdout)) == queens_solutions(6)
