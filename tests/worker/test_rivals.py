"""Idle workers that race the planning of a count. A test that holds the root is its planner."""

import os
import threading
from contextlib import closing
from functools import partial

import pytest
import redis

from benchmarks import families
from cofactor.answers.answer import Answer
from cofactor.common import defaults
from cofactor.common.store import keys
from cofactor.common.store.server import Server
from cofactor.common.store.tasks import TaskStore
from cofactor.common.tasks import ROOT, Options
from cofactor.coordinator.run.rivals import LocalRivals
from cofactor.kernel.search import RIVALS
from cofactor.worker.engines.factory import make_plan, open_engine
from cofactor.worker.rivals import plan_among_rivals
from cofactor.worker.runner import Runner
from cofactor.worker.sessions import Resources
from support.oracle import formula_of
from support.processes import wait_for
from support.puzzles import endless

COUNTING = Options(count_only=True, memory=1 << 26)
QUEENS = families.queens(12)
FORMULA = formula_of(QUEENS.variables, QUEENS.clauses)


@pytest.fixture(autouse=True)
def at_once(monkeypatch):
    monkeypatch.setattr(defaults, "RIVALS_AFTER", 0)


def test_the_plan_of_a_thread_that_wins_needs_no_search():
    lines = []
    with closing(LocalRivals(FORMULA, COUNTING, 1, lines.append)) as rivals:

        def invite(most):
            return wait_for(partial(rivals.invite, most))

        plan = plan_among_rivals(partial(make_plan, FORMULA, COUNTING), COUNTING, invite)
    engine, answer = open_engine(plan, COUNTING), Answer(FORMULA, count_only=True)
    engine.start(ROOT)
    engine.run(60)
    answer.add(engine.hand_back()[0])
    assert (answer.count, engine.statistics["splits"]) == (QUEENS.count, 0)
    assert lines == ["plan: none, because rival 1 gave the count"]


@pytest.mark.parametrize("cores", [0, 1, 64])
def test_threads_take_only_idle_cores_and_end_when_they_are_called_off(cores):
    instance, before = families.queens(24), threading.active_count()
    formula = formula_of(instance.variables, instance.clauses)
    with closing(LocalRivals(formula, COUNTING, cores, None)) as rivals:
        assert rivals.invite(RIVALS) is rivals.invite(RIVALS) is None
        assert threading.active_count() == before + min(cores, RIVALS)
    assert threading.active_count() == before


@pytest.mark.parametrize("options", [Options(), Options(count_only=True, task_budget=5)])
def test_a_job_that_needs_its_tasks_has_no_rivals(options):
    invited = []
    plan = plan_among_rivals(partial(make_plan, FORMULA, options), options, invited.append)
    assert (plan, invited) == (make_plan(FORMULA, options), [])


def held_root(cluster, source):
    job = cluster.submit(source, count_only=True)
    runner = Runner(TaskStore(Server(cluster.url), "planner"), Resources())
    return job, runner, runner.store.claim()


def test_an_idle_worker_finishes_the_count_for_the_one_that_plans(cluster):
    job, runner, claim = held_root(cluster, FORMULA)
    assert runner.store.invite(job.id, RIVALS) is None
    workers = cluster.start_workers(1)
    solved = wait_for(lambda: runner.store.invite(job.id, RIVALS))
    runner.run(claim)
    status = cluster.status(job)
    assert (status.state, status.count, status.tasks_done) == ("done", QUEENS.count, 1)
    assert runner.store.inputs(job.id, "plan") == [solved]
    assert workers.log.count("is rival") == 1


@pytest.mark.parametrize("end", ["another job", "delete"])
def test_a_rival_makes_way_and_leaves_nothing_behind(cluster, end):
    job, runner, _ = held_root(cluster, endless())
    workers = cluster.start_workers(1)
    threads = partial(os.listdir, f"/proc/{wait_for(cluster.workers)[0].pid}/task")
    usual = len(threads())
    wait_for(lambda: runner.store.invite(job.id, RIVALS) or "is rival 1" in workers.log)
    assert len(threads()) == usual + 1
    if end == "another job":
        assert cluster.run(cluster.submit([[1, 2]], count_only=True).wait()).count == 3
        wait_for(lambda: len(threads()) == usual)
    cluster.run(job.delete())
    wait_for(lambda: len(threads()) == usual)
    runner.store.overtake(job.id, b"too late")
    assert runner.store.invite(job.id, RIVALS) is None
    with redis.Redis.from_url(cluster.url) as server:
        assert not server.keys(keys.JOB % job.id + "*") and not server.llen(keys.QUEUE)
