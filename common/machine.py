"""The cores and the memory that this process may use: the machine's, within every limit on it.

In the tests, `root` is a folder that stands for the file system.
"""

import math
import os
import re
import resource
from collections.abc import Iterator
from contextlib import suppress


def usable_cores(root: str = "") -> int:
    """The cores that this process may run on, within its cgroups' quotas."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    limits = [cores or 1]
    for folder in _cgroups("cpu", root):
        version_1 = _text(f"{folder}/cpu.cfs_quota_us") + " " + _text(f"{folder}/cpu.cfs_period_us")
        with suppress(ValueError):  # No quota is "max" in version 2, and -1 in version 1.
            quota, period = map(int, (_text(f"{folder}/cpu.max") or version_1).split())
            if quota > 0 and period > 0:
                limits.append(math.ceil(quota / period))
    return min(limits)


def usable_memory(root: str = "") -> int:
    """Bytes in all, not those that are free now, so the answer does not follow the load."""
    limits = [os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")]
    limits += [resource.getrlimit(kind)[0] for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA)]
    for folder in _cgroups("memory", root):
        # Above memory.high a process is not killed, but slowed to a crawl.
        for name in ("memory.max", "memory.high", "memory.limit_in_bytes"):
            with suppress(ValueError):
                limits.append(int(_text(f"{folder}/{name}")))
        # Version 1 also tells of the ancestors that a container cannot see.
        inherited = _text(f"{folder}/memory.stat").partition("hierarchical_memory_limit ")[2]
        limits += map(int, inherited.split()[:1])
    return min(limit for limit in limits if limit > 0)


def _cgroups(controller: str, root: str) -> Iterator[str]:
    """The folders of this process's cgroup and of its ancestors, in both versions."""
    paths = {}
    for line in _text(f"{root}/proc/self/cgroup").splitlines():
        controllers, _, path = line.partition(":")[2].partition(":")
        if not controllers or controller in controllers.split(","):
            paths["cgroup" if controllers else "cgroup2"] = path
    for line in _text(f"{root}/proc/self/mountinfo").splitlines():
        mount, _, system = line.partition(" - ")
        kind, options = system.partition(" ")[0], system.rpartition(" ")[2].split(",")
        if kind in paths and (kind == "cgroup2" or controller in options):
            top, folder = map(_unescaped, mount.split()[3:5])
            yield (folder := root + folder)
            for name in _steps(top, paths[kind]):
                yield (folder := f"{folder}/{name}")


def _steps(top: str, path: str) -> list[str]:
    """From the cgroup that is mounted down to `path`. A container mounts only its own."""
    above, names = ([name for name in text.split("/") if name] for text in (top, path))
    return names[len(above) :] if names[: len(above)] == above and ".." not in names else []


def _unescaped(path: str) -> str:
    return (
        re.sub(r"\\([0-7]{3})", lambda code: chr(int(code[1], 8)), path) if "\\" in path else path
    )


def _text(path: str) -> str:
    """Empty if there is no such file, as on macOS."""
    with suppress(OSError), open(path, "rb", buffering=0) as file:  # noqa: PTH123
        return os.fsdecode(file.read())
    return ""
