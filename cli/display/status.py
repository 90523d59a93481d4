"""How `status` shows jobs and workers, as text and as JSON."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from cofactor.api.progress import clock
from cofactor.common.numbers import brief, decimal
from cofactor.common.status import JobStatus, WorkerStatus
from cofactor.common.text import printable


def job_json(job: JobStatus) -> dict[str, Any]:
    """Counts are strings, because JSON readers round large numbers."""
    return {
        "id": job.id,
        "state": job.state,
        "count": None if job.count is None else decimal(job.count),
        "lower_bound": decimal(job.lower_bound),
        "progress": job.progress,
        "tasks": {"done": job.tasks_done, "open": job.tasks_open},
        "workers": job.workers,
        "error": job.error,
        "seconds": job.seconds,
    }


def cluster_json(jobs: Sequence[JobStatus], workers: Sequence[WorkerStatus]) -> dict[str, Any]:
    return {"jobs": list(map(job_json, jobs)), "workers": list(map(asdict, workers))}


def job_text(job: JobStatus) -> str:
    lines = [
        ["job", job.id],
        ["state", job.state],
        ["solutions", _bound(job) + decimal(job.lower_bound)],
        ["progress", f"{job.progress:.1%}"],
        ["tasks", f"{job.tasks_done} done, {job.tasks_open} open"],
        ["workers", str(job.workers)],
        ["time", clock(job.seconds)],
    ]
    return _table([*lines, ["error", job.error]] if job.error else lines)


def cluster_text(jobs: Sequence[JobStatus], workers: Sequence[WorkerStatus]) -> str:
    job_lines = [["JOB", "STATE", "PROGRESS", "SOLUTIONS", "DONE", "OPEN", "WORKERS", "TIME"]]
    for job in jobs:
        solutions = _bound(job) + brief(job.lower_bound)
        numbers = map(str, (job.tasks_done, job.tasks_open, job.workers))
        job_lines.append(
            [job.id, job.state, f"{job.progress:.1%}", solutions, *numbers, clock(job.seconds)]
        )
    worker_lines = [["WORKER", "HOST", "PID", "JOB"]]
    worker_lines += [[w.name, w.host, str(w.pid), w.job or "idle"] for w in workers]
    return "\n\n".join(
        [
            _table(job_lines) if jobs else "No jobs.",
            *(printable(f"{job.id}: {job.error}") for job in jobs if job.error),
            _table(worker_lines) if workers else "No workers.",
        ]
    )


def _bound(job: JobStatus) -> str:
    return "at least " if job.count is None else ""


def _table(lines: list[list[str]]) -> str:
    cells = [list(map(printable, line)) for line in lines]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return "\n".join("  ".join(map(str.ljust, line, widths)).rstrip() for line in cells)
