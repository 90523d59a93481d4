"""Limits on cores and memory, read from folders that are laid out like /proc and /sys."""

import os
import resource
import subprocess
import sys

import pytest

from cofactor.common.machine import usable_cores, usable_memory

MB = 1 << 20
NO_LIMIT_V1 = 9223372036854771712
V2 = "30 23 0:26 / /cg rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate"


def v1(controllers, top="/"):
    return f"31 23 0:27 {top} /cg/{controllers} rw master:9 - cgroup cgroup rw,{controllers}"


@pytest.fixture
def limits(tmp_path, monkeypatch):
    """Gives the cores and the megabytes on a machine with 16 and 1024."""
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(16), raising=False)
    monkeypatch.setattr(os, "sysconf", {"SC_PHYS_PAGES": 1024, "SC_PAGE_SIZE": MB}.get)

    def read(cgroups, mounts, files):
        mounts = ["22 1 8:1 / / rw - ext4 /dev/sda1 rw", *mounts]
        proc = {"proc/self/cgroup": "\n".join(cgroups), "proc/self/mountinfo": "\n".join(mounts)}
        for name, text in (proc | files).items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(f"{text}\n")
        return usable_cores(str(tmp_path)), usable_memory(str(tmp_path)) // MB

    return read


def test_without_limits_it_is_the_machine(limits, tmp_path):
    assert (usable_cores(str(tmp_path)), usable_memory(str(tmp_path))) == (16, 1024 * MB)
    files = {
        "cg/a/cpu.max": "max 100000",
        "cg/a/memory.max": "max",
        "cg/cpu/cpu.cfs_quota_us": -1,
        "cg/cpu/cpu.cfs_period_us": 100000,
        "cg/memory/memory.limit_in_bytes": NO_LIMIT_V1,
    }
    cgroups = ["2:cpu:/", "1:memory:/", "0::/a"]
    assert limits(cgroups, [V2, v1("cpu"), v1("memory")], files) == (16, 1024)


@pytest.mark.parametrize("tightest", ["cg", "cg/a", "cg/a/b:c"])
def test_version_2_takes_the_least_of_all_ancestors(limits, tightest):
    files = {"cg/a/other/memory.max": MB, "cg/a/other/cpu.max": "1 100"}
    for folder in ["cg", "cg/a", "cg/a/b:c"]:
        files[f"{folder}/memory.max"] = (300 if folder == tightest else 500) * MB
        files[f"{folder}/cpu.max"] = f"{250 if folder == tightest else 800} 100"
    assert limits(["0::/a/b:c"], [V2], files) == (3, 300)


def test_memory_high_is_a_limit_and_a_small_quota_is_one_core(limits):
    files = {"cg/memory.max": 500 * MB, "cg/memory.high": 400 * MB, "cg/cpu.max": "1000 100000"}
    assert limits(["0::/"], [V2], files) == (1, 400)


def test_version_1_has_a_tree_for_each_controller(limits):
    files = {
        "cg/cpu,cpuacct/x/cpu.cfs_quota_us": 400,
        "cg/cpu,cpuacct/x/cpu.cfs_period_us": 100,
        "cg/memory/y/memory.limit_in_bytes": 200 * MB,
        "cg/memory/y/z/memory.limit_in_bytes": NO_LIMIT_V1,
        "cg/memory/x/memory.limit_in_bytes": MB,
    }
    cgroups = ["4:cpu,cpuacct:/x/w", "3:cpuset:/q", "2:memory:/y/z", "1:name=systemd:/x"]
    assert limits(cgroups, [v1("cpuset"), v1("cpu,cpuacct"), v1("memory")], files) == (4, 200)


def test_a_container_sees_only_its_own_part_of_the_tree(limits):
    cgroups, mounts = ["2:memory:/docker/1/inner"], [v1("memory", "/docker/1")]
    files = {"cg/memory/inner/memory.limit_in_bytes": 600 * MB}
    assert limits(cgroups, mounts, files) == (16, 600)
    files = {"cg/memory/memory.stat": f"rss 5\nhierarchical_memory_limit {100 * MB}\ntotal_rss 5"}
    assert limits(cgroups, mounts, files) == (16, 100)


def test_odd_paths_and_files(limits):
    mounts = [V2.replace("/cg ", r"/c\040g "), "nonsense"]
    files = {"c g/memory.max": 700 * MB, "c g/cpu.max": "what", "a/memory.max": MB}
    assert limits(["0::/../a"], mounts, files) == (16, 700)


@pytest.mark.skipif(sys.platform != "linux", reason="macOS refuses these limits")
@pytest.mark.parametrize("kind", [resource.RLIMIT_AS, resource.RLIMIT_DATA])
def test_a_limit_of_the_process_counts(kind):
    ask = "from cofactor.common.machine import usable_memory; print(usable_memory())"
    answer = subprocess.check_output(
        [sys.executable, "-c", ask], preexec_fn=lambda: resource.setrlimit(kind, (200 * MB,) * 2)
    )
    assert int(answer) == 200 * MB
