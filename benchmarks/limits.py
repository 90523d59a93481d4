"""How far commands go past `--timeout` and `--memory`, on inputs that strain each phase."""

import os
import subprocess
import sys
import time

from . import families
from .measure import COFACTOR, require
from .report import Table, verdict

MEMORY = 512
ENDS = {0: "answered", 2: "refused", 3: "stopped"}


def runs():
    """An input, a timeout and the commands that get them."""
    pairs = [c for v in range(1, 225_000, 3) for c in ([v, v + 1], [-v - 1, v + 2])]
    yield families.Instance("pairs-75000", 225_000, pairs, None), 3, ["marginals"]
    for n in (100_000, 50_000):  # The marginals of the second fit.
        yield families.no_two_in_a_row(n), 3, ["marginals"]
        yield families.Instance(f"clause-{n}", n, [range(1, n + 1)], None), 3, ["marginals"]
    squares = families.Instance("hard-squares-26", 26 * 26, families.no_neighbours(26), None)
    yield squares, 10, ["save", "save --detail explicit", "export", "marginals"]
    yield families.independent_parts(1000), 3, ["solve", f"sample -n {10**15}", f"best -n {10**15}"]


def overruns(bench):
    title = f"Limits: `--workers 1 --memory {MEMORY}M`"
    table = Table(title, ["Run", "Timeout", "End", "Seconds over", "CPU seconds", "Peak, MB"])
    worst_time = worst_memory = 0.0
    for instance, timeout, lines in runs():
        path = instance.write(bench.scratch)
        for line in lines:
            limits = f"--timeout {timeout} --workers 1 --memory {MEMORY}M -o {os.devnull}"
            code, seconds, busy, peak = measured([COFACTOR, *line.split(), path, *limits.split()])
            require(code in ENDS, f"{line} failed on {instance.name}")
            over = max(0.0, seconds - timeout)
            table.add(f"`{line}` {instance.name}", timeout, ENDS[code], over, busy, peak)
            worst_time, worst_memory = max(worst_time, over), max(worst_memory, peak)
    print()
    verdict("The worst overrun, in seconds", worst_time, at_most=1)
    verdict("The worst memory, to `--memory`", worst_memory / MEMORY, at_most=2)


def measured(command):
    """Its exit code, seconds, CPU seconds and peak MB, which is this process's at least."""
    began = time.perf_counter()
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    peak = usage.ru_maxrss / 2 ** (20 if sys.platform == "darwin" else 10)
    return process.returncode, time.perf_counter() - began, usage.ru_utime + usage.ru_stime, peak
