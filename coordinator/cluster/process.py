"""The process behind a temporary or the local cluster: the embedded server, and workers around it.

    python -m cofactor.coordinator.cluster.process temporary SOCKET WORKERS [CACHE]
    python -m cofactor.coordinator.cluster.process local SOCKET WORKERS DATA

It closes stdout once the cluster is ready. A temporary one ends when its stdin closes, so it goes
with its parent however that dies. CACHE is the descriptor of the cache that the parent has begun.
"""

import os
import shutil
import sys
import time
from pathlib import Path

from cofactor.common import defaults
from cofactor.common.logs import log_as_service
from cofactor.worker.engines.shared_caches import SharedCaches
from cofactor.worker.supervisor import Supervisor

from . import embedded


def _become_server(path: Path, folder: Path | None) -> None:
    """In the child, so that choosing the program delays nothing else."""
    from . import data, programs

    command = embedded.command(
        programs.choose(data.writer(folder) if folder else None), path, folder
    )
    os.execv(command[0], command)


def supervise(path: Path, caches: SharedCaches, data: Path | None) -> None:
    ready = os.dup(1)
    os.dup2(2, 1)
    with Supervisor() as supervisor:
        supervisor.start("server", lambda _: _become_server(path, data))

        # The server starts while these load.
        from cofactor.common.store.server import Server
        from cofactor.worker.pool import start_workers

        while embedded.ping(path) != "ready":
            if supervisor.is_troubled():
                return
            time.sleep(0.005)
        os.write(ready, b"ready")
        os.close(ready)
        url = embedded.socket_url(path)
        start_workers(supervisor, Server(url), caches)
        if data:
            from cofactor.coordinator.recovery.service import serve

            supervisor.start("coordinator", lambda _: serve(url))
            supervisor.watch()
            supervisor.stop("worker")
            supervisor.stop(grace=60)
        else:
            # Nobody reads this log, so workers that cannot even start must end the wait.
            supervisor.watch(lifeline=0, most_deaths=defaults.MAX_DEATHS * max(caches.workers, 1))


def main(kind: str, socket: str, workers: str, *rest: str) -> None:
    log_as_service()
    try:
        if kind == "local":
            supervise(Path(socket), SharedCaches.create(int(workers)), Path(*rest))
        elif rest:
            supervise(Path(socket), SharedCaches(int(workers), [*map(int, rest)]), None)
        else:
            supervise(Path(socket), SharedCaches.create(int(workers)), None)
    finally:
        if kind == "temporary":
            shutil.rmtree(Path(socket).parent, ignore_errors=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
    os._exit(0)  # The parent waits for this, and an orderly exit takes as long as a small job.
