"""The kernel's cache in a file that several processes write at once."""

import os
import signal
import subprocess
from pathlib import Path

import pytest

HERE = Path(__file__).parent
SOURCE = HERE.parents[1] / "kernel" / "src"


@pytest.fixture(scope="module")
def racer(tmp_path_factory):
    program = tmp_path_factory.mktemp("race") / "cache_race"
    sources = [
        HERE / "cache_race.cpp",
        SOURCE / "search/cache/cache.cpp",
        SOURCE / "search/cache/pages.cpp",
    ]
    compiler = os.environ.get("CXX", "g++")
    subprocess.run(
        [compiler, "-std=c++17", "-O1", f"-I{SOURCE}", *sources, "-o", program], check=True
    )
    return program


@pytest.mark.parametrize(
    ("size", "keys", "dots"), [(2048, 60, 20), (32 << 20, 300_000, 1)], ids=["full", "growing"]
)
def test_no_race_and_no_kill_gives_a_wrong_count(racer, tmp_path, size, keys, dots):
    with (tmp_path / "cache").open("wb+") as file:
        file.truncate(size)

        def start(seed):
            command = [racer, *map(str, [file.fileno(), size, keys, seed])]
            return subprocess.Popen(command, stdout=subprocess.PIPE, pass_fds=[file.fileno()])

        running, endings = [start(0), start(1)], []
        for seed in range(2, 40):
            running.append(start(seed))
            with running.pop(0) as oldest:
                heard = oldest.stdout.read(dots)
                oldest.kill()
            endings.append((len(heard), oldest.returncode))
        for process in running:
            with process:
                process.kill()
    assert set(endings) == {(dots, -signal.SIGKILL)}
