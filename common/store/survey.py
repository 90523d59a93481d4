"""A job's bookkeeping at one instant: all that `status` and recovery go by."""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple, cast, get_args

from cofactor.common.errors import JobError
from cofactor.common.status import LIVE, State

from . import records


class Expired(NamedTuple):
    """A lease that was not renewed in time."""

    task: str
    worker: str
    expiry: int
    losses: int
    """How often the task was lost before."""


@dataclass(frozen=True)
class Survey:
    id: str
    state: State
    error: str | None = None
    fault: str | None = None
    """Why its records cannot be trusted, whatever the state says."""
    death: str | None = None
    """How the last worker died that was seen to."""
    progress: float = 0.0
    seconds: float = 0.0
    limit: float | None = None
    done: int = 0
    open: int = 0
    queued: int = 0
    workers: int = 0
    expired: tuple[Expired, ...] = ()
    scheduled: bool = True
    moving: bool = False
    """Whether one of the open tasks is the one that moves fragments to the archive."""
    archive: str | None = None
    unloaded: int = 0
    """The entries of its log whose nodes and leaves have left Redis."""
    is_past_core: bool = False
    is_throttled: bool = False
    """Whether its search waits for fragments to leave Redis."""
    is_orphaned: bool = False
    """Whether its search waits for a stream's reader that has gone."""
    settled_by: bytes | None = None
    """The last entry of its log, if one who read that far found that no open task matters."""

    @property
    def live(self) -> bool:
        return self.state in LIVE and not self.fault


def parse(job: str, reply: list[Any]) -> Survey:
    """From the reply of survey.lua."""
    now, pairs, expired, leases, queued, scheduled, moving, has_reader, *sizes = reply
    texts = [text.decode(errors="replace") for text in pairs]
    fields = dict(zip(texts[::2], texts[1::2], strict=True))
    if fields.get("state") == "deleted":
        return Survey(job, "failed", fault=f"job {job} is partly deleted: delete it again")
    damage = str(records.damaged(f"the bookkeeping of job {job}"))
    try:
        records.check_version(f"job {job}", int(fields["version"]))
        started = int(fields.get("started", now))
        survey = Survey(
            job,
            cast(State, fields["state"]),
            error=fields.get("error") or None,
            death=fields.get("death"),
            # The shares are estimates, and their sum is rounded: only a finished job is at 1.
            progress=1.0 if fields["state"] == "done" else min(float(fields["progress"]), 0.999),
            seconds=max(0, int(fields.get("ended", now)) - started) / 1000,
            limit=float(fields["limit"]) or None,
            done=int(fields["done"]),
            open=int(fields["open"]),
            queued=queued,
            workers=leases - len(expired),
            expired=tuple(_expired(*lease) for lease in expired),
            scheduled=bool(scheduled),
            moving=bool(moving),
            is_throttled="held" in fields,
            is_orphaned="held" in fields and "archive" not in fields and not has_reader,
            archive=fields.get("archive"),
            unloaded=int(fields.get("unloaded", 0)),
            is_past_core=int(fields.get("core", 1)) <= 0,
        )
        whole = sizes == [int(fields["tasks"]), survey.open, survey.done, 1]
    except JobError as error:
        return Survey(job, "failed", fault=str(error))
    except (KeyError, ValueError):
        return Survey(job, "failed", fault=damage)
    return survey if whole and survey.state in get_args(State) else replace(survey, fault=damage)


def _expired(lease: bytes, expiry: int, losses: int) -> Expired:
    task, _, worker = lease.decode(errors="replace").partition(":")
    return Expired(task, worker, expiry, losses)
