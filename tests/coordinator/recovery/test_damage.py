"""A server that is full, or has lost or changed a record, never gives a wrong answer."""

import msgpack
import pytest

from cofactor.common.errors import JobError
from cofactor.common.store import keys
from support.oracle import formula_of
from support.processes import wait_for
from support.puzzles import endless, queens, queens_solutions, write_cnf

CHAIN = formula_of(14, [[v, -(v + 1), v + 2] for v in range(1, 13)])


def flipped(record):
    return record[:-1] + bytes([record[-1] ^ 1])


def test_a_full_server_fails_the_job_until_there_is_room(start_cluster, start_server, kind):
    cluster = start_cluster(start_server(kind))
    redis = cluster.server.redis
    job = cluster.submit(queens(10), task_budget=20)
    cluster.work(5)
    redis.config_set("maxmemory", 1)
    cluster.start_workers(2)
    error = cluster.run(job.wait()).error
    assert "Redis is full" in error and f"cofactor resume {job.id}" in error

    redis.config_set("maxmemory", 0)
    cluster.command("resume", job.id)
    assert cluster.solutions(job) == queens_solutions(10)


def test_a_full_server_refuses_a_job_but_lets_one_be_deleted(cluster, tmp_path):
    job = cluster.submit(queens(5))
    cluster.server.redis.config_set("maxmemory", 1)
    file = write_cnf(queens(5), tmp_path / "queens.cnf")
    assert "Redis is full" in cluster.command("submit", file, code=1).stderr
    cluster.command("delete", job.id)
    assert cluster.server.scan("cofactor:*") == []


def test_a_server_that_cannot_write_its_disk_is_waited_for(start_cluster, start_server, kind):
    cluster = start_cluster(start_server(kind, save="3600 1"))
    redis, obstacle = cluster.server.redis, cluster.server.folder / "dump.rdb"
    job = cluster.submit(queens(8), task_budget=20)
    cluster.work(3)
    obstacle.mkdir()
    redis.bgsave()
    wait_for(lambda: redis.info()["rdb_last_bgsave_status"] == "err")
    machine = cluster.start("worker", "--processes", 1)
    wait_for(lambda: "cannot write to its disk" in machine.log)
    obstacle.rmdir()
    redis.save()
    assert cluster.solutions(job) == queens_solutions(8)


def test_each_lost_or_changed_record_is_an_error_or_harmless(start_cluster, start_server, kind):
    cluster = start_cluster(start_server(kind))
    redis = cluster.server.redis
    cluster.start_workers()
    job = cluster.submit(CHAIN, n0=4, task_budget=4)
    expected = cluster.solutions(job)
    needed = set()

    def faults(key):
        yield lambda: redis.delete(key)
        if redis.type(key) == b"set":
            member = redis.srandmember(key)
            yield lambda: (redis.srem(key, member), redis.sadd(key, flipped(member)))
        elif redis.type(key) == b"list":
            yield lambda: redis.rpop(key)
            yield lambda: redis.lset(key, 1, flipped(redis.lindex(key, 1)))
            yield lambda: redis.lset(key, -1, redis.lindex(key, 0))
        elif key.endswith((":nodes", ":inputs")):
            for name, value in redis.hgetall(key).items():
                yield lambda name=name: redis.hdel(key, name)
                yield lambda name=name, value=value: redis.hset(key, name, flipped(value))

    for key in cluster.server.scan(keys.JOB % "*"):
        whole = redis.dump(key)
        for fault in list(faults(key)):
            fault()
            fresh = cluster.run(cluster.client.job(job.id))
            assert cluster.status(fresh).count in (None, len(expected))
            try:
                assert cluster.solutions(fresh) == expected
            except JobError as error:
                assert "damaged" in str(error)
                needed.add(key.partition(job.id)[2][:7])
            redis.restore(key, 0, whole, replace=True)
    assert needed == {"", ":inputs", ":leaves", ":log", ":nodes", ":tasks"}


@pytest.mark.parametrize("key", [keys.JOB, keys.OPEN, keys.TASKS, keys.LOG, keys.INPUTS])
def test_a_key_that_is_evicted_from_a_running_job_fails_it(cluster, key):
    cluster.start_workers()
    job = cluster.submit(endless(), task_budget=100)
    cluster.wait_until(job, lambda status: status.tasks_done > 1)
    cluster.server.redis.delete(key % job.id)
    status = cluster.run(job.wait())
    assert (status.state, status.count) == ("failed", None) and "damaged" in status.error
    with pytest.raises(JobError, match="cannot go on"):
        cluster.run(job.resume())
    cluster.run(job.delete())
    assert cluster.server.scan("cofactor:*") == []


def test_a_flush_ends_the_wait_with_an_error_and_the_workers_go_on(cluster):
    cluster.start_workers()
    job = cluster.submit(endless())
    waiter = cluster.start("results", job.id, "--wait", "--count")
    cluster.wait_until(job, lambda status: status.tasks_done > 1)
    cluster.server.redis.flushall()
    assert (waiter.wait(), waiter.output) == (1, "")
    assert cluster.solutions(cluster.submit(queens(6))) == queens_solutions(6)


def test_a_damaged_task_fails_the_job(cluster):
    job = cluster.submit(queens(6))
    ((task, record),) = cluster.server.redis.hgetall(keys.OPEN % job.id).items()
    cluster.server.redis.hset(keys.OPEN % job.id, task, flipped(record))
    cluster.start_workers()
    assert "task record is missing or damaged" in cluster.run(job.wait()).error


def test_an_unknown_format_version_is_refused_by_name(cluster):
    newer, mixed = cluster.submit(queens(6)), cluster.submit(queens(6))
    cluster.server.redis.hset(keys.JOB % newer.id, "version", 99)
    cluster.server.redis.hset(keys.INPUTS % mixed.id, "options", msgpack.packb(["options", 99]))
    cluster.start_workers()
    for job in (newer, mixed):
        assert "format version 99" in cluster.run(job.wait()).error
        assert "format version 99" in cluster.command("results", job.id, code=1).stderr


def test_a_policy_that_evicts_gets_a_warning(start_cluster, start_server, tmp_path):
    cluster = start_cluster(start_server(maxmemory="1gb", maxmemory_policy="allkeys-lru"))
    services = [cluster.start_workers(), cluster.start_coordinator()]
    submit = cluster.command("submit", write_cnf(queens(4), tmp_path / "queens.cnf"))
    assert "allkeys-lru to noeviction" in submit.stderr
    wait_for(lambda: all("allkeys-lru to noeviction" in service.log for service in services))
