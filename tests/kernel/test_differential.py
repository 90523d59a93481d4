"""Short runs of differential.py, which also asserts that learning and eviction happened."""

import os
import subprocess
import sys
import sysconfig
from pathlib import Path

import pybind11
import pytest

TESTS = Path(__file__).parents[1]
SOURCE = TESTS.parent / "kernel" / "src"
CXX = os.environ.get("CXX", "g++")


def differential(formulas, *options, **environment):
    done = subprocess.run(
        [sys.executable, TESTS / "kernel" / "differential.py", str(formulas), *options],
        env=os.environ | {"PYTHONPATH": str(TESTS)} | environment,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr[-4000:]
    assert f"{formulas} formulas agree" in done.stdout


def test_every_technique_on_and_off_gives_the_oracles_set():
    differential(1000)


@pytest.mark.timeout(800)  # It compiles the search, beside other tests.
def test_the_same_under_the_sanitizers_and_the_assertions(tmp_path):
    # As one unit it compiles several times faster.
    sources = sorted((SOURCE / "search").rglob("*.cpp"))
    (tmp_path / "all.cpp").write_text("".join(f'#include "{path}"\n' for path in sources))
    includes = [SOURCE, pybind11.get_include(), sysconfig.get_path("include")]
    flags = "-std=c++17 -shared -fPIC -fvisibility=hidden -D_GLIBCXX_ASSERTIONS"
    flags += " -DCOFACTOR_ASSERTIONS"
    sanitizers = "-fsanitize=address,undefined -fno-sanitize-recover=all"
    module = tmp_path / "search.so"
    command = [CXX, *flags.split(), *sanitizers.split(), *(f"-I{path}" for path in includes)]
    subprocess.run([*command, tmp_path / "all.cpp", "-o", module], check=True)

    runtimes = [
        subprocess.check_output([CXX, f"-print-file-name={name}"], text=True).strip()
        for name in ("libasan.so", "libstdc++.so")
    ]
    differential(
        300,
        "--first-seed=5000",
        f"--kernel={module}",
        LD_PRELOAD=" ".join(runtimes),
        ASAN_OPTIONS="detect_leaks=0",
    )
