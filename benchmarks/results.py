"""Runs that take hours: each result is kept as it comes, and a second run goes on from there.

The peers' results hold for the machine, and Cofactor's for as long as its kernel is the same.
"""

import hashlib
import json
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from importlib.util import find_spec
from pathlib import Path

from cofactor.kernel import search

from .measure import require
from .report import machine

OURS = "1 worker"
PEERS = {"d4": "py_d4", "tididi": "tididi_cnf", "Ganak": "pyganak"}
"""With their modules."""


def is_out_of_reach(row):
    """By the manifest, if it gives published times or else by its want of an answer."""
    published = [row.get(f"{peer.lower()}_s") for peer in PEERS]
    return all(word == "TO" for word in published) if any(published) else not row["log10"]


class Results:
    """One line of JSON for each run of a tool on a file."""

    def __init__(self, path, bench):
        self._path, self._bench = path, bench
        self._machine = machine()
        self._kernel = hashlib.sha256(Path(search.__file__).read_bytes()).hexdigest()[:16]
        self._lock = threading.Lock()
        # The last line is torn if a run was killed while it wrote.
        lines = path.read_text().split("\n")[:-1] if path.exists() else []
        path.write_text("".join(line + "\n" for line in lines))
        self._known = {tuple(key): tuple(result) for key, result in map(json.loads, lines)}

    def of(self, tool, row):
        """The seconds and the count, or None if that run has not been made."""
        return self._known.get(self._key(tool, row))

    def fill(self, rows, attempt):
        """Makes the missing runs with `attempt(tool, row)`, the most telling first."""
        for peer, module in PEERS.items():  # It would be kept as too slow for every file.
            require(find_spec(module), f"{peer} is not installed: `make bench` installs it")
        self._run([(OURS, row) for row in rows], attempt, until=float("inf"))
        rows = sorted(rows, key=lambda row: (is_out_of_reach(row), self.finished(OURS, row)))
        until = time.monotonic() + 60 * self._bench.peer_minutes
        self._run([(peer, row) for row in rows for peer in PEERS], attempt, until)

    def fill_ours(self, runs, attempt):
        """The same for pairs of a question and a row, which only Cofactor is asked."""
        self._run(runs, attempt, until=float("inf"))

    def finished(self, tool, row):
        return (self.of(tool, row) or (0, None))[1] is not None

    def _key(self, tool, row):
        tool = tool if tool in PEERS else f"{tool} {self._kernel}"
        return self._machine, tool, row["file"], self._bench.limit

    def _run(self, runs, attempt, until):
        def run(tool, row):
            if self.of(tool, row) or time.monotonic() >= until:
                return
            key, result = self._key(tool, row), attempt(tool, row)
            with self._lock, self._path.open("a") as file:
                self._known[key] = result
                file.write(json.dumps([key, result]) + "\n")

        with ThreadPoolExecutor(self._bench.lanes) as lanes:
            list(lanes.map(lambda pair: run(*pair), runs))
