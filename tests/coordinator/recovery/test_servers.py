"""What real servers and networks do: fail over, lose writes, crawl, and hide commands."""

import asyncio
import os
from contextlib import closing

import pytest
from rq import suspension

from cofactor.common.store import keys
from cofactor.common.store.server import Server, UnreachableError
from support.cluster import Cluster
from support.links import REPLICATED, Link, Sentinel
from support.processes import rows, wait_for
from support.puzzles import queens, queens_solutions, write_cnf
from support.servers import free_port


@pytest.fixture
def pair(start_server, kind):
    primary, replica = (start_server(kind, port=free_port(), **REPLICATED) for _ in range(2))
    replica.follow(primary)
    return primary, replica


def only_job(server):
    return wait_for(lambda: server.redis.zrange(keys.JOBS, 0, -1))[0].decode()


def wait_until_read(server):
    """A reader that has surveyed the job ten times more has also taken what it found."""

    def surveys():
        return server.redis.info("commandstats").get("cmdstat_hgetall", {"calls": 0})["calls"]

    goal = surveys() + 10
    wait_for(lambda: surveys() > goal)


def start_and_lose_writes(cluster, tmp_path, command, kept):
    """The server comes back with `kept` tasks done, or with no job, after the command read more."""
    file = write_cnf(queens(8), tmp_path / "queens.cnf")
    caller = cluster.start(*command, file, "--task-budget", 3)
    job = only_job(cluster.server)
    if kept is not None:
        cluster.work(kept)
        cluster.server.redis.save()
    cluster.work(20)
    wait_until_read(cluster.server)
    cluster.server.kill()
    cluster.server.start()
    cluster.start_workers()
    return caller, job


@pytest.mark.parametrize("kept", [None, 0, 5])
def test_a_count_outlasts_the_loss_of_what_it_has_read(cluster, tmp_path, kept):
    caller, _ = start_and_lose_writes(cluster, tmp_path, ["count"], kept)
    assert (caller.wait(), caller.output) == (0, "92\n"), caller.log
    assert cluster.server.scan("cofactor:*") == []


def test_a_whole_graph_outlasts_it_too(cluster, tmp_path):
    caller, _ = start_and_lose_writes(cluster, tmp_path, ["save", "-o", tmp_path / "saved"], 5)
    assert caller.wait() == 0, caller.log
    assert sorted(rows(cluster.command("solve", tmp_path / "saved").stdout)) == queens_solutions(8)


def test_a_list_that_has_begun_keeps_its_job_and_says_how_to_read_it(cluster, tmp_path):
    caller, job = start_and_lose_writes(cluster, tmp_path, ["solve"], 5)
    assert caller.wait() == 1 and f"`cofactor results {job} --wait`" in caller.log
    assert sorted(rows(cluster.command("results", job, "--wait").stdout)) == queens_solutions(8)


def test_a_count_whose_job_is_deleted_does_not_submit_it_again(cluster, tmp_path):
    caller = cluster.start("count", write_cnf(queens(8), tmp_path / "queens.cnf"))
    cluster.command("delete", only_job(cluster.server))
    assert caller.wait() == 1 and cluster.server.scan("cofactor:*") == []


def test_all_leave_a_server_that_was_demoted(pair, start_cluster, tmp_path):
    """It keeps its connections, and follows no one: a reader that stayed would wait for ever."""
    old, new = pair
    with closing(Link(old)) as link:
        cluster = start_cluster(old, link.url)
        machine, _ = cluster.start_workers(), cluster.start_coordinator()
        suspension.suspend(old.redis)
        caller = cluster.start("solve", write_cnf(queens(7), tmp_path / "queens.cnf"))
        only_job(new)
        new.redis.replicaof("NO", "ONE")
        old.redis.replicaof("127.0.0.1", 0)
        link.target = new
        suspension.resume(new.redis)
        assert caller.wait() == 0, caller.log
    assert sorted(rows(caller.output)) == queens_solutions(7)
    assert "starting another" not in machine.log


def test_sentinel_replaces_a_primary_that_dies_in_a_job(pair, kind, tmp_path):
    old, new = pair
    with (
        closing(Sentinel(kind, old, tmp_path)) as sentinel,
        Cluster(old, tmp_path, sentinel.url) as cluster,
    ):
        sentinel.wait_for_replica()
        job = cluster.submit(queens(8), task_budget=3)
        cluster.work(20)
        wait_for(lambda: new.redis.llen(keys.LOG % job.id) == 20)
        suspension.suspend(old.redis, ttl=2)
        machine = cluster.start_workers()
        old.kill()
        assert cluster.run(job.wait()).count == 92
        assert cluster.solutions(job) == queens_solutions(8)
    assert new.redis.info()["role"] == "master" and "watchword" not in machine.log


def test_an_error_says_what_each_sentinel_answered(start_server, kind, tmp_path):
    primary = start_server(kind, port=free_port())

    def error_of(url):
        server = Server(url)
        with pytest.raises(UnreachableError) as caught, server.errors():
            server.connect().ping()
        assert "watchword" not in str(caught.value)
        return str(caught.value)

    with closing(Sentinel(kind, primary, tmp_path)) as sentinel:
        wait_for(
            lambda: (
                "watches other services ('jobs')" in error_of(sentinel.url.replace("/jobs", "/job"))
            )
        )
        assert "check sentinel_password" in error_of(sentinel.url + "s")
        no_sentinel = f"redis+sentinel://127.0.0.1:{primary.port}/jobs"
        assert f"{primary.port} failed (unknown command" in error_of(no_sentinel)
        primary.kill()
        wait_for(lambda: "says that it is down" in error_of(sentinel.url))
        assert "refused" in error_of(sentinel.url)


@pytest.mark.parametrize("reply", ["NOREPLICAS", "MASTERDOWN"])
def test_a_server_that_is_cut_off_from_the_others_is_waited_for(
    start_cluster, start_server, kind, reply
):
    cluster = start_cluster(start_server(kind, replica_serve_stale_data="no"))
    redis, machine = cluster.server.redis, cluster.start_workers()
    suspension.suspend(redis)
    job = cluster.submit(queens(6))
    if reply == "NOREPLICAS":
        redis.config_set("min-replicas-to-write", 1)
    else:
        redis.replicaof("127.0.0.1", 0)
        with pytest.raises(UnreachableError):
            cluster.status(job)
    wait_for(lambda: "takes no writes for now" in machine.log)
    redis.config_set("min-replicas-to-write", 0)
    redis.replicaof("NO", "ONE")
    suspension.resume(redis)
    assert cluster.solutions(job) == queens_solutions(6)
    assert "starting another" not in machine.log


def test_the_timeout_measures_silence_and_not_a_whole_transfer(start_server):
    """Each of the four transfers takes longer than the timeout."""
    record = os.urandom(16 << 20)
    with closing(Link(start_server(port=free_port()), bytes_a_second=6 << 20)) as link:
        server = Server(link.url + "?socket_timeout=2")

        def blocking():
            with server.connect() as redis:
                assert redis.set("one", record) and redis.get("one") == record

        async def main():
            beside = asyncio.create_task(asyncio.to_thread(blocking))
            async with server.connect_async() as redis:
                assert await redis.set("two", record) and await redis.get("two") == record
                await beside
                link.is_cut = True
                with pytest.raises(UnreachableError, match="silent"), server.errors():
                    await redis.ping()

        asyncio.run(main())


def test_a_url_of_another_program_and_a_server_that_hides_info(start_cluster, start_server, kind):
    server = start_server(kind, rename_command=["INFO", "HIDDEN"])
    cluster = start_cluster(server, server.url + "?decode_responses=True&protocol=3")
    cluster.start_workers(), cluster.start_coordinator()
    assert cluster.solutions(cluster.submit(queens(6))) == queens_solutions(6)


def test_rq_suspend_stops_workers_until_rq_resume(cluster):
    redis = cluster.server.redis
    suspension.suspend(redis)
    cluster.start_workers()
    job = cluster.submit(queens(6))
    (key,) = redis.smembers(keys.WORKERS)
    wait_for(lambda: redis.hget(key, "state") == b"suspended")
    assert cluster.status(job).state == "queued"
    suspension.resume(redis)
    assert cluster.solutions(job) == queens_solutions(6)
