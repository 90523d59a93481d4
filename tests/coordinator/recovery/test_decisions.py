"""The coordinator's and the workers' policies, as plain functions."""

from dataclasses import replace

import pytest

from cofactor.common.defaults import MAX_LOSSES
from cofactor.common.store.survey import Expired, Survey
from cofactor.coordinator.recovery.decisions import (
    Cancel,
    Fail,
    Finish,
    Refill,
    Requeue,
    decide,
)
from cofactor.worker import pacing

HEALTHY = Survey("3f9c2a71d0be", "running", open=5, queued=3, workers=2, seconds=30)
LEASE = Expired("a" * 32, "host-1", expiry=1000, losses=0)


def test_a_healthy_job_is_left_alone():
    assert decide(HEALTHY) == []


def test_an_expired_lease_is_requeued():
    assert decide(replace(HEALTHY, workers=1, expired=(LEASE,))) == [Requeue(LEASE)]


def test_a_task_that_is_lost_too_often_fails_the_job():
    job = replace(HEALTHY, workers=1, death="was killed by SIGSEGV")
    almost, last = LEASE._replace(losses=MAX_LOSSES - 2), LEASE._replace(losses=MAX_LOSSES - 1)
    assert decide(replace(job, expired=(almost,))) == [Requeue(almost)]
    failure, release = decide(replace(job, expired=(last,)))
    assert "task aaaaaaaa" in failure.reason and "SIGSEGV" in failure.reason
    assert release == Requeue(last)


@pytest.mark.parametrize("change", [{"queued": 2}, {"workers": 0}, {"scheduled": False}])
def test_tasks_that_are_nowhere_are_queued_again(change):
    assert decide(replace(HEALTHY, **change)) == [Refill()]


def test_damage_fails_the_job():
    assert decide(replace(HEALTHY, fault="gone", expired=(LEASE,))) == [Fail("gone")]


def test_a_job_whose_answer_is_settled_is_finished():
    assert decide(replace(HEALTHY, settled_by=b"entry", limit=1)) == [Finish(b"entry")]


def test_a_job_is_cancelled_at_its_limit():
    assert decide(replace(HEALTHY, limit=31)) == []
    assert decide(replace(HEALTHY, limit=30)) == [Cancel()]


@pytest.mark.parametrize("state", ["done", "cancelled", "failed"])
def test_a_job_that_has_stopped_is_left_alone(state):
    assert decide(replace(HEALTHY, state=state, queued=0, expired=(LEASE,), fault="gone")) == []


def test_checkpoints_grow_with_the_job_and_shrink_with_losses():
    assert [pacing.checkpoint(age, 0) for age in (0, 2, 3600, None)] == [0.3, 2, 10, 10]
    after_losses = [pacing.checkpoint(None, losses) for losses in range(MAX_LOSSES)]
    assert after_losses == sorted(after_losses, reverse=True)
    assert after_losses[-1] < 0.05
