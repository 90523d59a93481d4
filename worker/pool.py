"""A machine's workers: imported once, forked many times."""

import gc
import os
from functools import partial

from cofactor.common.store.retry import at_start, persist
from cofactor.common.store.server import Server
from cofactor.common.store.tasks import TaskStore

from .engines.shared_caches import SharedCaches
from .rq_worker import Worker, worker_name
from .sessions import Resources
from .supervisor import Death, Supervisor


def start_workers(
    supervisor: Supervisor, server: Server, caches: SharedCaches, memory: int | None = None
) -> None:
    """As many as the caches are for."""
    token = os.urandom(3).hex()

    def work(rank: int, death: Death | None) -> None:
        worker = Worker(server, worker_name(os.getpid(), token), Resources(memory, caches, rank))
        if death:
            worker.succeed(worker_name(death.pid, token), death.cause)
        worker.work()

    gc.freeze()  # The collector would copy every page that the children share.
    for rank in range(caches.workers):
        supervisor.start("worker", partial(work, rank))


def serve(url: str, processes: int, memory: int | None) -> None:
    """Run workers until SIGTERM or Ctrl-C."""
    server = Server(url)
    store = TaskStore(server, "")
    persist(store.check, at_start())
    store.redis.close()
    with Supervisor() as supervisor:
        start_workers(supervisor, server, SharedCaches.create(processes), memory)
        supervisor.watch()
        supervisor.stop()
