"""Runs the compose file's services in network namespaces, and cuts one worker's link mid-job.

    PYTHONPATH=. python tests/namespaces.py

It needs root, and Debian's iproute2, docker-compose and redis-server, but no container engine.
"""

import json
import os
import secrets
import signal
import subprocess
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path

from support.processes import COFACTOR, Service, rows, wait_for
from support.puzzles import queens, queens_solutions, write_cnf

ROOT = Path(__file__).parent.parent
HOSTS = ["redis", "coordinator", "worker1", "worker2", "cli"]
CUT_SECONDS = 20


def compose_services():
    environment = os.environ | {"COFACTOR_REDIS_PASSWORD": secrets.token_hex(8) + "/@#"}
    environment["COFACTOR_ARCHIVE"] = "archive"  # in the folder that all hosts work in
    command = ["docker-compose", "--profile", "cli", "config"]
    config = subprocess.check_output(command, cwd=ROOT, env=environment)
    # Debian's docker-compose brings PyYAML to the system's Python.
    to_json = "import json, sys, yaml; json.dump(yaml.safe_load(sys.stdin), sys.stdout)"
    converted = subprocess.check_output(["/usr/bin/python3", "-c", to_json], input=config)
    return json.loads(converted)["services"]


def ip(words):
    subprocess.run(["ip", *words.split()], check=True)


class Network:
    """A namespace for each host, and one more for the switch between them."""

    def __init__(self, folder, cleanup):
        self._folder, self._cleanup = folder, cleanup
        self._services = compose_services()
        self._names = {host: f"cofactor-{os.getpid()}-{host}" for host in [*HOSTS, "switch"]}
        for name in self._names.values():
            ip(f"netns add {name}")
            cleanup.callback(ip, f"netns delete {name}")
        switch = self._names["switch"]
        ip(f"-n {switch} link add lan up type bridge")
        for number, host in enumerate(HOSTS, 1):
            name = self._names[host]
            ip(f"-n {switch} link add {host} type veth peer name eth0 netns {name}")
            ip(f"-n {switch} link set {host} master lan up")
            ip(f"-n {name} address add 10.77.0.{number}/24 dev eth0")
            ip(f"-n {name} link set eth0 up")
            ip(f"-n {name} link set lo up")
        (folder / "hosts").write_text("127.0.0.1 localhost\n10.77.0.1 redis\n")

    def link(self, host, state):
        ip(f"-n {self._names['switch']} link set {host} {state}")

    def start(self, host, *command):
        """With the service's own environment, and its own command unless one is given."""
        service = self._services[host.rstrip("12")]
        # `ip netns exec` gives the process mounts of its own, so the machine's file is untouched.
        enter = 'cd "$0" && mount --bind hosts /etc/hosts && exec "$@"'
        prefix = ["ip", "netns", "exec", self._names[host], "sh", "-c", enter, self._folder]
        started = Service(
            command or service["command"],
            self._folder / f"{host}-{time.monotonic_ns()}",
            {name: value for name, value in service["environment"].items() if value is not None},
            prefix if "image" in service else [*prefix, *COFACTOR],
        )
        self._cleanup.callback(started.kill)
        return started

    def is_healthy(self):
        return (
            self.start(
                "redis", "sh", "-c", self._services["redis"]["healthcheck"]["test"][1]
            ).wait()
            == 0
        )

    def cli(self, *command):
        run = self.start("cli", *command)
        assert run.process.wait(600) == 0, run.log
        return run.output


def main():
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that the namespaces are deleted
    with tempfile.TemporaryDirectory() as name, ExitStack() as cleanup:
        folder = Path(name)
        network = Network(folder, cleanup)
        network.start("redis")
        wait_for(network.is_healthy)
        coordinator, cut, _ = map(network.start, ["coordinator", "worker1", "worker2"])

        file = write_cnf(queens(13), folder / "queens.cnf")
        job = network.cli("submit", file, "--task-budget", 10).strip()

        def status():
            return json.loads(network.cli("status", job, "--json"))

        wait_for(lambda: status()["workers"] == 2)
        network.link("worker1", "down")
        time.sleep(CUT_SECONDS)
        assert status()["state"] == "running", "the job ended during the cut: take a larger one"
        network.link("worker1", "up")
        wait_for(lambda: "Redis is back" in cut.log)

        found = rows(network.cli("results", job, "--wait"))
        assert sorted(found) == queens_solutions(13)
        print(f"The coordinator:\n{coordinator.log}\nThe worker that was cut off:\n{cut.log}")
        print(f"{len(found)} solutions from {status()['tasks']['done']} tasks: the set is exact")


if __name__ == "__main__":
    main()
