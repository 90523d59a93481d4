"""The files in examples/, and the demo that `make run` starts."""

import re
import runpy
import subprocess
import sys
from itertools import permutations
from pathlib import Path

from cofactor.formats.input.load import load
from support.oracle import blocking_clauses

ROOT = Path(__file__).parents[1]
EXAMPLES = ROOT / "examples"


def demo(*arguments):
    command = [sys.executable, EXAMPLES / "demo.py", *arguments]
    return subprocess.run(command, capture_output=True, text=True, timeout=120)


def test_the_files_are_what_the_script_writes():
    files = {path.name: path.read_text() for path in EXAMPLES.glob("*.cnf")}
    assert files == runpy.run_path(EXAMPLES / "generate.py")["EXAMPLES"]


def test_the_bicycle_has_one_dead_option():
    formula = load(EXAMPLES / "bicycle.cnf")
    chosen = {literal for solution in blocking_clauses(formula) for literal in solution}
    assert [name for v, name in formula.names.items() if v not in chosen] == ["Tow bar"]


def test_the_demo_lists_the_92_placements_of_8_queens():
    placements = [
        ", ".join(f"{'abcdefgh'[file]}{rank + 1}" for rank, file in enumerate(files))
        for files in permutations(range(8))
        if all(
            len({file + slope * rank for rank, file in enumerate(files)}) == 8 for slope in (1, -1)
        )
    ]
    done = demo()
    _, rows, summary = done.stdout.split("\n\n")
    assert done.returncode == 0
    assert sorted(rows.splitlines()) == sorted(placements)
    assert int(re.fullmatch(r"92 solutions in (\d+) tasks\.\n", summary)[1]) > 1


def test_the_demo_shows_only_the_start_of_a_huge_list():
    lines = demo(ROOT / "tests/cases/07-big.cnf").stdout.splitlines()
    assert len(lines) < 20
    assert lines[-1].startswith(f"{2**70 - 1} solutions in ")


def test_the_demo_refuses_bad_input_in_one_line():
    done = demo(ROOT / "tests/cases/qdimacs.cnf")
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
