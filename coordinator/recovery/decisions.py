"""What to do about a job, decided from one survey of it. There is no I/O here.

The store applies each repair only if it still fits, so any number of processes may decide at once.
"""

from dataclasses import dataclass

from cofactor.common import defaults
from cofactor.common.status import LIVE
from cofactor.common.store.survey import Expired, Survey


@dataclass(frozen=True)
class Requeue:
    lease: Expired


@dataclass(frozen=True)
class Refill:
    """Open tasks are neither queued nor leased, as after `rq empty`."""


@dataclass(frozen=True)
class Cancel:
    """The job's time is up."""


@dataclass(frozen=True)
class Finish:
    """The open tasks cannot change the answer, as when a part beside them has no solution."""

    last_entry: bytes


@dataclass(frozen=True)
class Fail:
    reason: str


Repair = Requeue | Refill | Cancel | Finish | Fail


def decide(job: Survey) -> list[Repair]:
    if job.state not in LIVE:
        return []
    if job.fault:
        return [Fail(job.fault)]
    if job.settled_by and job.open > job.moving:
        return [Finish(job.settled_by)]
    if job.limit is not None and job.seconds >= job.limit:
        return [Cancel()]
    repairs: list[Repair] = [Requeue(lease) for lease in job.expired]
    for lease in job.expired:
        if lease.losses + 1 >= defaults.MAX_LOSSES:
            reason = (
                f"task {lease.task[:8]} killed its worker {defaults.MAX_LOSSES} times (the last "
                f"one {job.death or 'fell silent'}). If memory ran out, start the workers with a "
                f"lower --memory; then run `cofactor resume {job.id}`"
            )
            # In this order the task is not queued again, but its lease still ends.
            return [Fail(reason), *repairs]
    if not job.scheduled or job.queued + job.workers + len(job.expired) < job.open:
        repairs.append(Refill())
    return repairs
