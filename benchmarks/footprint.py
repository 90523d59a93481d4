"""The memory of a command and all the processes that it starts, over time. Linux only."""

import re
import subprocess
import time
from contextlib import suppress
from pathlib import Path

INTERVAL = 0.25


def family(pid):
    found = [pid]
    for parent in found:
        with suppress(OSError):
            for thread in Path(f"/proc/{parent}/task").iterdir():
                found += map(int, (thread / "children").read_text().split())
    return found


def megabytes(pids):
    """A page that several of them share counts once."""
    total = 0
    for pid in pids:
        with suppress(OSError, TypeError):
            total += int(
                re.search(r"Pss: +(\d+)", Path(f"/proc/{pid}/smaps_rollup").read_text())[1]
            )
    return total / 1024


def watch(command):
    """Runs it with its output in the null device. Gives (second, MB) pairs, and its stderr."""
    words, began, samples = list(map(str, command)), time.monotonic(), []
    with subprocess.Popen(words, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as process:
        while process.poll() is None:
            samples.append((time.monotonic() - began, megabytes(family(process.pid))))
            time.sleep(INTERVAL)
        return samples, process.stderr.read().decode()
