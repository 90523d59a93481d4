"""setup.py, on copies of the tree. A kernel of a few lines stands in for the real one."""

import ctypes
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
FOLDERS = {marker.parent.name for marker in ROOT.glob("*/__init__.py")} - {"benchmarks"}


@pytest.fixture
def copy(tmp_path):
    leave = shutil.ignore_patterns("__pycache__", "*.so", "*.egg-info", "*.[ch]pp")
    for name in [*FOLDERS, "src", "benchmarks"]:
        shutil.copytree(ROOT / name, tmp_path / name, symlinks=True, ignore=leave)
    for name in ["setup.py", "pyproject.toml", "README.md", "LICENSE"]:
        shutil.copy(ROOT / name, tmp_path)
    return tmp_path


def build(copy, *commands, code=0):
    command = [sys.executable, "setup.py", "--quiet", *commands]
    done = subprocess.run(command, cwd=copy, capture_output=True, text=True)
    assert done.returncode == code, done.stderr
    return done.stderr


def test_a_copy_without_links_gives_the_whole_package(copy):
    kept = {".py", ".pyi", ".lua"}
    wanted = {
        f.relative_to(copy) for n in FOLDERS for f in (copy / n).rglob("*") if f.suffix in kept
    }
    for number, name in enumerate(sorted(FOLDERS)):
        (link := copy / "src/cofactor" / name).unlink()
        if number % 2:  # Git leaves a link's text, and some archivers nothing.
            link.write_text(f"../../{name}")
    build(copy, "build_py", "--build-lib", "out")
    package = copy / "out/cofactor"
    assert {f.relative_to(package) for f in package.glob("*/**/*") if f.is_file()} == wanted


def test_every_folder_has_its_link_and_reaches_the_image():
    assert {
        entry.name for entry in (ROOT / "src/cofactor").glob("[!_]*") if not entry.suffix
    } == FOLDERS
    assert {f"!{name}" for name in FOLDERS} <= set((ROOT / ".dockerignore").read_text().split())


def test_just_what_has_changed_is_compiled_and_no_module_is_stale(copy):
    folder = copy / "kernel/src/toy"
    (folder / "deep").mkdir(parents=True)
    (folder / "bindings.cpp").write_text(
        'int inner();\nextern "C" [[gnu::visibility("default")]] int answer() { return inner(); }'
    )
    (folder / "deep/inner.cpp").write_text('#include "toy/a.hpp"\nint inner() { return kValue; }')

    def answer_with(value, steps, name):
        (folder / "a.hpp").write_text(f"const int kValue = {value};")
        said = build(copy, "build_ext", "--inplace")
        assert [line.split()[0] for line in said.splitlines() if line[:1] == "["] == steps
        (module,) = copy.glob("kernel/toy.*.so")
        return ctypes.CDLL(str(shutil.copy(module, copy / name))).answer()

    assert answer_with(1, ["[1/2]", "[2/2]"], "first.so") == 1
    assert answer_with(2, ["[1/1]"], "second.so") == 2
    assert answer_with(1, [], "third.so") == 1
    (folder / "a.hpp").write_text("const int kValue = undeclared;")
    assert "a.hpp:1" in build(copy, "build_ext", "--inplace", code=1)
