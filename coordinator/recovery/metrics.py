"""What the coordinator sees, for Prometheus. A scrape reads the last sweep, and never Redis."""

import logging
import re
import time
from collections.abc import Iterator
from typing import NamedTuple

from prometheus_client import CollectorRegistry, start_http_server
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, Metric

from cofactor.common import defaults
from cofactor.common.errors import InputError
from cofactor.common.status import WorkerStatus
from cofactor.common.store.survey import Survey

log = logging.getLogger("cofactor")


class Sight(NamedTuple):
    jobs: list[Survey]
    workers: list[WorkerStatus]
    memory: tuple[int, int] | None
    time: float


class Metrics:
    def __init__(self) -> None:
        self.sight: Sight | None = None
        """None while the server is out of reach, so that no stale figure is served."""
        self.lost_tasks = 0

    def see(
        self, jobs: list[Survey], workers: list[WorkerStatus], memory: tuple[int, int] | None
    ) -> None:
        self.sight = Sight([job for job in jobs if job.live], workers, memory, time.monotonic())

    def serve(self, address: str) -> None:
        found = re.fullmatch(r"\[?([^\[\]]+?)\]?:([0-9]{1,5})", address)
        if not found or int(found[2]) > 65535:
            raise InputError(f"--metrics takes HOST:PORT, such as 127.0.0.1:9121, not {address!r}")
        registry = CollectorRegistry()
        registry.register(self)
        try:
            server, _ = start_http_server(int(found[2]), found[1], registry)
        except (OSError, UnicodeError) as error:
            raise InputError(f"--metrics cannot listen at {address}: {error}") from None
        log.info("metrics are at port %d of %s", server.server_port, found[1])

    def collect(self) -> Iterator[Metric]:
        sight = self.sight
        if sight and time.monotonic() - sight.time > defaults.METRICS_AGE:
            sight = None  # A frozen server gives no error until much later.
        yield _gauge("redis_up", "Whether Redis answers", sight is not None)
        yield CounterMetricFamily(
            "cofactor_lost_tasks", "Tasks that this coordinator queued again", self.lost_tasks
        )
        if sight:
            yield from _of_cluster(sight)
            yield from _of_jobs(sight)


def _gauge(name: str, meaning: str, value: float) -> Metric:
    return GaugeMetricFamily(f"cofactor_{name}", meaning, value)


def _of_cluster(sight: Sight) -> Iterator[Metric]:
    waiting = sum(job.queued for job in sight.jobs if not job.is_throttled)
    yield _gauge("queue_depth", "Tasks that a worker could take now", waiting)
    yield _gauge("jobs", "Jobs that are queued or running", len(sight.jobs))
    workers = GaugeMetricFamily("cofactor_workers", "Workers that are alive", labels=["state"])
    busy = sum(worker.job is not None for worker in sight.workers)
    workers.add_metric(["busy"], busy)
    workers.add_metric(["idle"], len(sight.workers) - busy)
    yield workers
    if sight.memory:
        used, most = sight.memory
        yield _gauge("redis_memory_bytes", "The server's used_memory", used)
        yield _gauge("redis_max_memory_bytes", "Its maxmemory, or 0 for no limit", most)


def _of_jobs(sight: Sight) -> Iterator[Metric]:
    for name, meaning, field in [
        ("progress", "An estimate from 0 to 1", "progress"),
        ("tasks_done", "Tasks that are committed", "done"),
        ("tasks_open", "Tasks that wait or run", "open"),
        ("workers", "Workers at work on the job", "workers"),
        ("held", "Whether the job waits for its reader or its archive", "is_throttled"),
    ]:
        family = GaugeMetricFamily(f"cofactor_job_{name}", meaning, labels=["id"])
        for job in sight.jobs:
            family.add_metric([job.id], getattr(job, field))
        yield family
