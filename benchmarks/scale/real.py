"""Servers and workers for the benchmarks."""

import socket
import subprocess
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

from cofactor.coordinator.cluster import embedded, programs
from cofactor.coordinator.cluster.temporary import TemporaryCluster


@contextmanager
def cluster(workers):
    with TemporaryCluster() as temporary:
        temporary.start(workers)
        while not temporary.is_ready():
            time.sleep(0.01)
        yield temporary.url


@contextmanager
def tcp_server():
    """On loopback, with an append-only file."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    with tempfile.TemporaryDirectory(dir=embedded.short_temporary_folder()) as name:
        path = Path(name) / embedded.SOCKET
        command = embedded.command(programs.choose(), path, path.parent)
        command += ["--port", str(port), "--bind", "127.0.0.1"]
        with subprocess.Popen(command, stdout=subprocess.DEVNULL) as server:
            try:
                while embedded.ping(path) != "ready":
                    assert server.poll() is None, "the server did not start"
                    time.sleep(0.01)
                yield f"redis://127.0.0.1:{port}"
            finally:
                server.kill()
