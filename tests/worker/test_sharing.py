"""Workers on a count-only job: one cache on a machine, and messages between machines."""

import os
import resource
import signal
import sys
from contextlib import closing, suppress
from pathlib import Path

import pytest
import redis

from benchmarks import families
from cofactor.common.defaults import COLD_AFTER, CREW_SIZE
from cofactor.common.store import keys
from cofactor.common.store.server import Server
from cofactor.common.store.tasks import TaskStore
from cofactor.common.tasks import ROOT, Options
from cofactor.worker.engines.factory import make_plan, open_engine
from cofactor.worker.engines.shared_caches import SharedCaches
from support.oracle import formula_of
from support.processes import cofactor, wait_for
from support.puzzles import endless, queens

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux shares caches")
COUNTING = Options(count_only=True, memory=1 << 24)


def formula_for(instance):
    return formula_of(instance.variables, instance.clauses)


@pytest.fixture
def caches():
    with closing(SharedCaches.create(workers=2, plans=2)) as made:
        yield made


@pytest.fixture
def other_worker(caches):
    """Forks a process that joins a plan's cache, fills it, and then holds on until it is killed."""
    pids = []

    def start(plan):
        done, say_done = os.pipe()
        if not (pid := os.fork()):
            try:
                engine = open_engine(plan, COUNTING, caches.join(plan, COUNTING))
                engine.start(ROOT)
                engine.run(60)
                os.close(say_done)
                signal.pause()
            finally:
                os._exit(1)
        pids.append(pid)
        os.close(say_done)
        with os.fdopen(done, "rb") as pipe:
            pipe.read()

    def kill():
        while pids:
            os.kill(pids[-1], signal.SIGKILL)
            os.waitpid(pids.pop(), 0)

    start.kill = kill
    yield start
    kill()


def plans():
    options = Options(count_only=True, task_budget=10**9)  # so that planning does not solve them
    return [make_plan(formula_for(families.dominoes(n)), options) for n in (8, 10, 12)]


def test_a_worker_finds_what_another_counted_even_after_its_death(caches, other_worker):
    plan = plans()[1]
    other_worker(plan)
    other_worker.kill()
    one_split = Options(count_only=True, task_budget=1)
    for cache, has_children in [(caches.join(plan, COUNTING), False), (None, True)]:
        engine = open_engine(plan, one_split, cache)
        engine.start(ROOT)
        engine.run(60)
        assert bool(engine.hand_back()[1]) == has_children


def test_a_cache_serves_one_plan_until_its_last_user_is_gone(caches, other_worker):
    first, second, third = plans()
    other_worker(first)
    own = caches.join(second, COUNTING)
    assert own.size == 2 * COUNTING.memory
    assert caches.join(third, COUNTING) is None
    shared = caches.join(first, COUNTING)
    assert shared.file != own.file

    caches.leave(own)
    caches.leave(shared)
    assert os.fstat(own.file).st_blocks == 0 < os.fstat(shared.file).st_blocks
    other_worker.kill()
    caches.free_unused()
    assert os.fstat(shared.file).st_blocks == 0


def test_only_native_counts_are_shared(caches):
    assert caches.join(b"plan", Options()) is None
    assert caches.join(b"plan", Options("reference", count_only=True)) is None


@pytest.mark.parametrize("limit", [resource.RLIMIT_AS, resource.RLIMIT_FSIZE])
def test_a_limit_that_rules_sharing_out_costs_only_speed(tmp_path, limit):
    instance = families.dominoes(10)
    arguments = [instance.write(tmp_path), "--workers", 2, "--task-budget", 500]
    result = cofactor(
        "count", *arguments, preexec_fn=lambda: resource.setrlimit(limit, (1 << 30,) * 2)
    )
    assert int(result.stdout) == instance.count


def test_counts_are_sent_between_machines_and_not_within_one(start_cluster):
    cluster = start_cluster(environment={})
    cluster.start_workers(2)
    job = cluster.submit(formula_for(families.derangements(26)), count_only=True, memory=1 << 26)
    workers = wait_for(lambda: all(w.job for w in cluster.workers()) and cluster.workers())
    with redis.Redis.from_url(cluster.url) as server:

        def messages():
            return server.info("commandstats").get("cmdstat_publish", {}).get("calls", 0)

        wait_for(lambda: len(server.pubsub_channels("*:seat-0")) == 2)
        assert all("cofactor-cache" in Path(f"/proc/{w.pid}/maps").read_text() for w in workers)
        assert messages() <= 2  # Each says once that it is there.
        cluster.start_workers(1)
        wait_for(lambda: messages() > 10)
    cluster.run(job.cancel())


def test_a_job_that_machines_only_repeat_stays_with_a_crew_and_outlives_it(start_cluster):
    cluster = start_cluster(environment={})
    machines = [cluster.start_workers(1) for _ in range(CREW_SIZE + 2)]
    wait_for(lambda: len(cluster.workers()) == len(machines))
    apart = [[-(24 * r + c + 1) for r, c in edge] for edge in families.grid_edges(24)]
    job = cluster.submit(formula_of(24 * 24, apart), count_only=True, memory=1 << 29)

    def busy():
        return {worker.pid for worker in cluster.workers() if worker.job == job.id}

    with redis.Redis.from_url(cluster.url) as server:

        def settled_crew():
            pids = busy()
            is_full = server.zcard(keys.CREWS) == CREW_SIZE
            return is_full and len(pids) == CREW_SIZE and pids

        crew = wait_for(settled_crew)
        other = cluster.submit(queens(8), count_only=True)
        assert cluster.run(other.wait()).count == 92
        for pid in crew:
            os.kill(pid, signal.SIGSTOP)
        try:
            wait_for(lambda: busy() - crew)
        finally:
            for pid in crew:
                os.kill(pid, signal.SIGCONT)
    cluster.run(job.cancel())


@pytest.mark.parametrize("busy", [False, True])
def test_the_cache_of_a_job_that_has_ended_is_freed(start_cluster, busy):
    """Long before its engines would go cold, and also while another job keeps the workers busy."""
    cluster = start_cluster(environment={})
    cluster.start_workers(2)
    if busy:
        cluster.submit(endless())
    job = cluster.submit(formula_for(families.derangements(26)), count_only=True, memory=1 << 26)
    files = []
    for link in Path(f"/proc/{cluster.busy_worker().pid}/fd").iterdir():
        with suppress(FileNotFoundError):
            files += [link] * ("cofactor-cache" in str(link.readlink()))
    wait_for(lambda: any(file.stat().st_blocks for file in files))
    cluster.run(job.cancel())
    wait_for(lambda: not any(file.stat().st_blocks for file in files), seconds=COLD_AFTER / 2)


def test_jobs_side_by_side_keep_their_counts_apart_through_a_kill(cluster):
    cluster.start_workers(2)
    instances = [families.dominoes(14), families.hard_squares(14), families.derangements(14)]
    jobs = [cluster.submit(formula_for(i), count_only=True, task_budget=3000) for i in instances]
    os.kill(cluster.busy_worker().pid, signal.SIGKILL)
    assert [cluster.run(job.wait()).count for job in jobs] == [i.count for i in instances]


def test_workers_that_ask_at_once_get_a_slot_each_and_a_free_one_is_filled(cluster):
    job = cluster.submit(endless(), count_only=True).id
    store = TaskStore(Server(cluster.url), "test")
    with closing(store.redis.pubsub()) as listener:
        listener.subscribe("seat-1")
        wait_for(listener.get_message)
        assert [store.take_slot(job, "seat-", "") for _ in range(100)] == [0, *range(2, 101)]
        assert store.take_slot(job, "seat-", "seat-70") == 70
        assert [store.take_slot(job, "crew-", "seat-0") for _ in range(2)] == [0, 1]
        wait_for(lambda: not store.redis.exists(keys.SLOTS % job))
        assert store.take_slot(job, "seat-", "") == 0
