"""Times whole processes."""

import os
import signal
import subprocess
import sys
import threading
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

COFACTOR = str(Path(sys.executable).with_name("cofactor"))
LONG = 600
"""Seconds, for runs that must finish."""


@dataclass
class Run:
    seconds: float
    """On the wall clock."""
    timed_out: bool
    output: object
    code: int


def whole_text(stream):
    return stream.read().decode()


def run(command, limit=LONG, read=whole_text):
    """`read` takes the output's stream and sums it up. With None, it goes to /dev/null."""
    began = time.perf_counter()
    with subprocess.Popen(
        [str(word) for word in command],
        stdout=subprocess.PIPE if read else subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
    ) as process:
        timer = threading.Timer(limit, _end, [process])
        timer.start()
        try:
            output = read(process.stdout) if read else None
            process.wait()
        finally:
            timer.cancel()
            _end(process)
    seconds = time.perf_counter() - began
    return Run(seconds, seconds >= limit, output, process.returncode)


def _end(process):
    if process.poll() is None:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)


def best_of(times, command, **options):
    return min((run(command, **options) for _ in range(times)), key=lambda one: one.seconds)


def peak_megabytes(command):
    """A child starts with its parent's peak, so a small parent has to stand in between."""
    stand_in = (
        "import resource, subprocess, sys;"
        "subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True);"
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    peak = int(run([sys.executable, "-S", "-c", stand_in, *command]).output)
    return peak / 2 ** (20 if sys.platform == "darwin" else 10)


def checked_count(case, *options, times=1):
    """Runs `cofactor count`. A count that is wrong, or differs from the last, ends the run."""
    result = best_of(times, [COFACTOR, "count", case.path, *options])
    if case.count is None:
        case.count = int(result.output)
    require(result.output.strip() == str(case.count), f"{case.name}: the count is wrong")
    return result


def require(condition, otherwise):
    if not condition:
        raise SystemExit(otherwise)
