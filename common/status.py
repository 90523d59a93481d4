"""How far a job has got, and what the workers are doing."""

from dataclasses import dataclass
from typing import Literal

State = Literal["queued", "running", "done", "cancelled", "failed"]

LIVE: tuple[State, ...] = ("queued", "running")
"""The states that a job leaves by itself."""


@dataclass(frozen=True)
class JobStatus:
    """A job at one moment."""

    id: str
    state: State
    count: int | None
    """The number of solutions, once the job is done."""
    lower_bound: int
    """So many solutions are certain."""
    progress: float
    """An estimate from 0 to 1 that never falls."""
    tasks_done: int
    tasks_open: int
    workers: int
    """How many are at work on this job."""
    error: str | None
    seconds: float
    """Since a worker first took it up, and until it stopped."""


@dataclass(frozen=True)
class WorkerStatus:
    """A worker process that is alive."""

    name: str
    host: str
    pid: int
    job: str | None
    """The job that it works on, or None while it is idle."""
