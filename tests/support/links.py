"""What may stand between a client and its server: a slow link, an address that moves, Sentinel."""

import socket
import subprocess
import threading
import time
from contextlib import suppress

import redis

from .processes import wait_for
from .servers import binary, free_port

REPLICATED = {"repl_diskless_sync_delay": 0}


class Link:
    """A relay on loopback. Like a name in DNS, a new `target` holds only for new connections."""

    def __init__(self, target, bytes_a_second=None):
        self.target, self.bytes_a_second = target, bytes_a_second
        self.is_cut = False
        self._listener = socket.socket()
        self._listener.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1 << 16)
        self._listener.bind(("127.0.0.1", 0))
        self._listener.listen(64)
        self.url = f"redis://127.0.0.1:{self._listener.getsockname()[1]}"
        threading.Thread(target=self._accept, daemon=True).start()

    def close(self):
        self._listener.shutdown(socket.SHUT_RDWR)
        self._listener.close()

    def _accept(self):
        with suppress(OSError):
            while True:
                client = self._listener.accept()[0]
                threading.Thread(target=self._serve, args=[client], daemon=True).start()

    def _serve(self, client):
        address = "127.0.0.1", self.target.port
        with client, suppress(OSError), socket.create_connection(address) as server:
            for end in (client, server):
                end.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            back = threading.Thread(target=self._carry, args=[server, client], daemon=True)
            back.start()
            self._carry(client, server)
            back.join()

    def _carry(self, source, sink):
        with suppress(OSError):
            while data := source.recv(1 << 16):
                if self.bytes_a_second:
                    time.sleep(len(data) / self.bytes_a_second)
                if not self.is_cut:
                    sink.sendall(data)
        with suppress(OSError):
            sink.shutdown(socket.SHUT_RDWR)


class Sentinel:
    """One that decides alone, and needs a password."""

    def __init__(self, kind, primary, folder):
        port, settings = free_port(), folder / "sentinel.conf"
        settings.write_text(
            f"port {port}\nbind 127.0.0.1\nrequirepass watchword\n"
            f"sentinel monitor jobs 127.0.0.1 {primary.port} 1\n"
            "sentinel down-after-milliseconds jobs 2000\nsentinel failover-timeout jobs 3000\n"
        )
        command = [binary(kind), settings, "--sentinel"]
        self._process = subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL)
        self.redis = redis.Redis("127.0.0.1", port, password="watchword", protocol=2)
        hosts = f"127.0.0.1:{primary.port},127.0.0.1:{port}"  # The first one is no Sentinel.
        self.url = f"redis+sentinel://{hosts}/jobs?sentinel_password=watchword"

    def wait_for_replica(self):
        def is_known():
            with suppress(redis.ConnectionError):
                replicas = self.redis.sentinel_slaves("jobs")
                return any(replica["master-link-status"] == "ok" for replica in replicas)

        wait_for(is_known)

    def close(self):
        self.redis.close()
        self._process.kill()
        self._process.wait()
