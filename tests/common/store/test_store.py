"""The store's scripts one step at a time, in orders that processes meet only by chance."""

from dataclasses import replace

import msgpack
import pytest
from rq import Queue

from cofactor.common.store import keys, records
from cofactor.common.store.jobs import JobStore, Submission, new_job_id
from cofactor.common.store.server import Server
from cofactor.common.store.tasks import StandByError, TaskStore
from cofactor.common.tasks import ROOT, Fragment, Options, Task
from cofactor.coordinator.log import LogReader, RewoundError
from support.oracle import formula_of
from support.processes import wait_for

PLAN = records.pack_bytes("plan", b"a plan")
A, B, C = (
    Task(digit * 32, b"x", share) for digit, share in zip("abc", (0.5, 0.25, 0.125), strict=True)
)


class Bench:
    def __init__(self, cluster):
        self.run, self.server = cluster.run, cluster.server
        self.jobs = JobStore(Server(cluster.url))
        self.one, self.two = (TaskStore(Server(cluster.url), name) for name in ("one", "two"))
        self.job = self.submit()

    def submit(self):
        job = new_job_id()
        self.run(self.jobs.submit(job, Submission(formula_of(1, []), Options())))
        return job

    def survey(self):
        return self.run(self.jobs.survey(self.job))

    def commit(self, worker, claim, *children, earlier=0, session=None, spent=0):
        ids = tuple(child.id for child in children)
        fragment = Fragment(claim.task, session or worker.worker, 2, 3, 2, b"n", b"l", b"t", ids)
        plan = b"" if claim.plan_id else PLAN
        return worker.commit(claim, fragment, children, earlier=earlier, plan=plan, spent=spent)

    def expire(self):
        leases = keys.LEASES % self.job
        self.server.redis.zadd(leases, dict.fromkeys(self.server.redis.zrange(leases, 0, -1), 1))
        return self.survey().expired


@pytest.fixture
def bench(start_cluster, start_server, kind):
    bench = Bench(start_cluster(start_server(kind)))
    yield bench
    bench.run(bench.jobs.close())


def test_a_full_crew_closes_its_job_to_other_machines_and_no_other_job(bench):
    bench.commit(bench.one, bench.one.claim(), A, B, C)
    names = ["host-1-aa", "host-2-aa", "host-3-bb", "host-4-cc"]
    first, sibling, second, third = (TaskStore(bench.one.server, name) for name in names)
    assert [worker.join_crew(bench.job) for worker in (first, sibling)] == [1, 1]
    assert [worker.join_crew(bench.job) for worker in (second, third, first)] == [0, -1, 0]
    with pytest.raises(StandByError):
        third.claim()
    assert sibling.claim().task == A.id
    other = bench.submit()
    assert third.claim().job == other
    bench.server.redis.zadd(keys.CREWS, {f"{bench.job}:bb": 1})
    assert third.claim().task == B.id


def test_children_go_to_the_front_largest_first_as_rq_jobs(bench):
    assert bench.commit(bench.one, bench.one.claim(), A, B, C)
    queued = Queue(keys.QUEUE_NAME, bench.server.redis, serializer=msgpack).jobs
    assert [job.args for job in queued] == [[bench.job, task.id] for task in (A, B, C)]
    assert bench.survey().progress == 0.125


def test_a_commit_that_is_sent_again_changes_nothing(bench):
    claim = bench.one.claim()
    assert bench.commit(bench.one, claim, A, B)
    assert bench.commit(bench.one, claim, A, B)
    survey = bench.survey()
    assert (survey.done, survey.open, survey.queued, survey.fault) == (1, 2, 2, None)


def test_equal_children_are_one_task(bench):
    bench.commit(bench.one, bench.one.claim(), A, B)
    bench.commit(bench.one, bench.one.claim(), B, C, earlier=1)
    assert [bench.two.claim().task for _ in range(2)] == [C.id, B.id]
    assert bench.two.claim() is None


@pytest.mark.parametrize("late_first", [False, True])
def test_of_two_workers_with_one_task_only_the_first_commits(bench, late_first):
    late = bench.one.claim()
    assert bench.run(bench.jobs.requeue(bench.job, *bench.expire()))
    second = bench.two.claim()
    assert (second.task, second.losses) == (ROOT.id, 1)
    order = [(bench.one, late), (bench.two, second)][:: 1 if late_first else -1]
    assert bench.commit(*order[0], A)
    assert not bench.commit(*order[1], B)
    survey = bench.survey()
    assert (survey.done, survey.open, survey.queued) == (1, 1, 1)


def test_two_coordinators_requeue_a_task_once_and_not_after_a_renewal(bench):
    claim = bench.one.claim()
    (lease,) = bench.expire()
    bench.one.heartbeat(claim, {})
    assert not bench.run(bench.jobs.requeue(bench.job, lease))
    (lease,) = bench.expire()
    assert [bench.run(bench.jobs.requeue(bench.job, lease)) for _ in range(2)] == [True, False]
    assert bench.server.redis.llen(keys.QUEUE) == 1


def test_a_fragment_is_refused_if_the_server_lacks_what_it_builds_on(bench):
    bench.commit(bench.one, bench.one.claim(), A)
    claim = bench.one.claim()
    assert not bench.commit(bench.one, claim, earlier=2)
    assert not bench.commit(bench.one, replace(claim, plan_id="another"), earlier=1)
    assert bench.commit(bench.one, claim, earlier=1)
    assert bench.survey().state == "done"


def test_a_task_is_not_stranded_by_a_worker_that_dies_as_it_wakes(bench):
    assert bench.one.wait(10)
    assert bench.server.redis.llen(keys.QUEUE) == 0
    assert bench.two.claim().task == ROOT.id


def test_four_idle_workers_steal_from_one_busy_worker_the_largest_task_first(bench):
    bench.commit(bench.one, bench.one.claim(), A, B, C)
    workers = [TaskStore(bench.jobs.server, f"worker-{n}") for n in range(8)]
    claims = [worker.claim() for worker in workers[:3]]
    for idle, told in [(3, "0"), (3, "0"), (4, "0"), (5, "0"), (6, "0"), (7, "01")]:
        assert workers[idle].claim() is None
        assert bench.server.scan("*:inbox") == [keys.INBOX % f"worker-{n}" for n in told]
    assert workers[0].is_victim(claims[0], 10)
    assert not workers[2].is_victim(claims[2])
    # A call that went unheard is repeated by the heartbeat.
    assert [w.heartbeat(c, {}) for w, c in zip(workers, claims, strict=False)] == [1, 1, 0]


def test_a_busy_worker_sends_nothing_to_learn_that_it_may_go_on(bench):
    claim = bench.one.claim()
    bench.server.redis.config_resetstat()
    assert not any(bench.one.is_victim(claim) for _ in range(100))
    wait_for(lambda: bench.server.redis.info()["blocked_clients"])
    calls = bench.server.redis.info("commandstats")
    assert "cmdstat_evalsha" not in calls and calls.get("cmdstat_blpop", {}).get("calls", 0) <= 1
    bench.run(bench.jobs.cancel(bench.job))
    assert bench.one.is_victim(claim, 10)


def test_a_call_is_not_taken_for_the_workers_next_task(bench):
    claim = bench.one.claim()
    assert bench.two.claim() is None
    bench.commit(bench.one, claim, A, B)
    assert not bench.one.is_victim(bench.one.claim(), 0.1)


def test_a_lost_task_steals_from_one_worker_and_goes_before_its_children(bench):
    bench.commit(bench.one, bench.one.claim(), A, B)
    lost, busy = bench.one.claim(), bench.two.claim()
    bench.server.redis.zadd(keys.LEASES % bench.job, {f"{lost.task}:one": 1})
    bench.run(bench.jobs.requeue(bench.job, *bench.survey().expired))
    assert bench.two.is_victim(busy, 10)
    bench.commit(bench.two, busy, C)
    assert [bench.two.claim().task for _ in range(2)] == [lost.task, C.id]
    assert bench.two.claim() is None


def test_the_least_served_job_goes_first(bench):
    bench.commit(bench.one, bench.one.claim(), A, B)
    victim, claim = bench.two.claim(), bench.one.claim()
    other = bench.submit()
    assert bench.two.is_victim(victim, 10)
    assert not bench.one.heartbeat(claim, {}, 0.5, may_yield=False)
    assert bench.one.heartbeat(claim, {}, 0.5, may_yield=True)
    bench.commit(bench.one, claim, C, earlier=1)
    assert [bench.one.claim().job for _ in range(2)] == [other, bench.job]


def test_a_worker_that_the_server_forgot_registers_anew(bench):
    about = {"hostname": "here", "pid": 7}
    for _ in range(2):
        bench.server.redis.flushall()
        bench.one.heartbeat(None, about)
        bench.one.heartbeat(None, about)
        assert [(w.host, w.pid) for w in bench.run(bench.jobs.workers())] == [("here", 7)]


def test_a_worker_without_its_lease_fails_no_job(bench):
    claim = bench.one.claim()
    bench.server.redis.delete(keys.LEASES % bench.job)
    bench.one.fail(claim, "its plan is missing")
    assert bench.survey().state == "running"


def test_a_commit_after_a_delete_leaves_no_key(bench):
    claim = bench.one.claim()
    bench.run(bench.jobs.delete(bench.job))
    assert bench.one.heartbeat(claim, {}) and bench.one.is_victim(claim, 10)
    assert not bench.commit(bench.one, claim, A)
    bench.one.release(claim)
    assert bench.server.scan("*cofactor*") == [keys.WORKERS]


def test_a_job_is_finished_early_only_on_the_log_that_was_read(bench):
    bench.commit(bench.one, bench.one.claim(), A, B)
    claim = bench.one.claim()
    bench.run(bench.jobs.finish(bench.job, 1, b"another entry"))
    assert bench.survey().state == "running"
    bench.run(bench.jobs.finish(bench.job, 1, *bench.run(bench.jobs.log(bench.job, 0, 1)).entries))
    assert bench.one.is_victim(claim, 10)
    assert not bench.commit(bench.one, claim, earlier=1)
    survey = bench.survey()
    assert (survey.state, survey.open, survey.workers, survey.fault) == ("done", 0, 0, None)
    assert bench.two.claim() is None and bench.server.scan("rq:job:*") == []


def test_a_reader_notices_that_the_log_was_rewritten(bench):
    bench.commit(bench.one, bench.one.claim(), A)
    reader = LogReader(bench.jobs, bench.job, tallies_only=True)
    bench.run(reader.advance(bench.survey()))
    bench.run(bench.jobs.delete(bench.job))
    bench.run(bench.jobs.submit(bench.job, Submission(formula_of(1, []), Options())))
    bench.commit(bench.two, bench.two.claim(), B)
    bench.commit(bench.two, bench.two.claim(), earlier=1)
    with pytest.raises(RewoundError):
        bench.run(reader.advance(bench.survey()))
