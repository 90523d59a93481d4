"""Real `cofactor` processes, and ways to watch them."""

import os
import signal
import subprocess
import sys
import time
from contextlib import suppress

COFACTOR = [sys.executable, "-m", "cofactor"]
PATIENCE = 60
"""Seconds to wait for what should take one or two. Only a failing test waits so long."""


def cofactor(*arguments, code=0, **more):
    """Run a command to its end, and check its exit code unless that is None."""
    command = [*COFACTOR, *map(str, arguments)]
    result = subprocess.run(command, capture_output=True, text=True, timeout=120, **more)
    assert code is None or result.returncode == code, result.stderr
    assert "Traceback" not in result.stderr
    return result


def rows(output):
    """The `v` lines of an output, each a tuple of literals."""
    lines = (line.split() for line in output.splitlines() if line.startswith("v"))
    return [tuple(map(int, words[1:-1])) for words in lines]


def wait_for(condition, seconds=PATIENCE):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "what was waited for did not happen"
        time.sleep(0.02)
    return result


def process_table():
    """The parent and the command of each process, by pid. Zombies are left out."""
    listing = subprocess.check_output(["ps", "-Aww", "-o", "pid=,ppid=,stat=,args="], text=True)
    lines = (line.split(None, 3) for line in listing.splitlines())
    return {
        int(pid): (int(up), " ".join(rest)) for pid, up, state, *rest in lines if state[0] != "Z"
    }


def descendants(pid):
    table, found = process_table(), [pid]
    for parent in found:
        found += [child for child, (up, _) in table.items() if up == parent]
    return {child: table[child][1] for child in found[1:]}


def all_gone(pids):
    return not set(pids) & set(process_table())


class Service:
    """A command in the background, in a process group of its own, with its output in files."""

    def __init__(self, arguments, stem, environment=None, prefix=COFACTOR):
        self._out, self._log = stem.with_suffix(".out"), stem.with_suffix(".log")
        with self._out.open("wb") as out, self._log.open("wb") as log:
            self.process = subprocess.Popen(
                [*prefix, *map(str, arguments)],
                stdin=subprocess.DEVNULL,
                stdout=out,
                stderr=log,
                env=os.environ | (environment or {}),
                start_new_session=True,
                # A shell's background job ignores SIGINT, and would pass that on.
                preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
            )
        self.pid = self.process.pid

    @property
    def output(self):
        return self._out.read_text()

    @property
    def log(self):
        return self._log.read_text()

    def wait(self):
        return self.process.wait(PATIENCE)

    def stop(self, number=signal.SIGTERM):
        self.process.send_signal(number)
        return self.wait()

    def kill(self):
        if self.process.poll() is None:
            with suppress(ProcessLookupError):
                os.killpg(self.pid, signal.SIGKILL)
        self.process.wait()
