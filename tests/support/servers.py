"""A server for one test: the embedded Valkey, or the system's redis-server."""

import os
import shutil
import socket
import subprocess
import tempfile
from pathlib import Path

import pytest
import redis

from cofactor.coordinator.cluster import embedded, programs

from .processes import wait_for

KINDS = ["valkey", "redis"]


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def binary(kind):
    if kind == "valkey":
        return str(programs.packaged())
    path = shutil.which("redis-server")
    if not path:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("redis-server is not installed")
    return path


class RedisServer:
    """It always listens on a unix socket, which no other test can take during a restart.

    Keywords are settings, with _ for -.
    """

    def __init__(self, kind="valkey", **settings):
        self._command, self.port = [binary(kind)], settings.get("port")
        self.folder = Path(tempfile.mkdtemp("", "redis-", embedded.short_temporary_folder()))
        self._socket = self.folder / embedded.SOCKET
        self.url = embedded.socket_url(self._socket)
        usual = {"port": 0, "bind": "127.0.0.1", "save": "", "dir": self.folder}
        for name, value in (usual | {"unixsocket": self._socket} | settings).items():
            words = value if isinstance(value, list) else [str(value)]
            self._command += [f"--{name.replace('_', '-')}", *words]
        self.redis = redis.Redis.from_url(
            self.url, password=settings.get("requirepass"), protocol=2
        )
        self.start()

    def start(self):
        with (self.folder / "server.log").open("ab") as log:
            self._process = subprocess.Popen(self._command, stdout=log, stderr=log)
        wait_for(self._answers)

    def _answers(self):
        assert self._process.poll() is None, (self.folder / "server.log").read_text()
        try:
            return self.redis.ping()
        except redis.ConnectionError:
            return False

    def signal(self, number):
        self._process.send_signal(number)

    def kill(self):
        self._process.kill()
        self._process.wait()

    def close(self):
        self.redis.close()
        self.kill()
        shutil.rmtree(self.folder)

    def follow(self, primary):
        """Become its replica, and wait until that is in effect."""
        self.redis.replicaof("127.0.0.1", primary.port)
        wait_for(lambda: self.redis.info()["master_link_status"] == "up")

    def scan(self, pattern="*"):
        return sorted(key.decode() for key in self.redis.scan_iter(pattern, count=1000))
