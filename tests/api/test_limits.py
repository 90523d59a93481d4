"""Every command leaves its last phase at its timeout, and an answer too large is refused.

No test here measures time: a phase that went on would end with another code, or never.
"""

import os
import re
import subprocess
from contextlib import suppress

import pytest

import cofactor
from benchmarks.families import no_two_in_a_row
from cofactor.answers import answer
from cofactor.answers.linking import link
from cofactor.cli.commands import WITHOUT_TYPER
from cofactor.common.deadline import Deadline
from support.oracle import formula_of
from support.processes import COFACTOR, PATIENCE
from support.processes import cofactor as command
from support.puzzles import endless, pigeons, write_cnf

UNREADY = "time ran out: the answer was not ready"
LAST_PHASES = {
    # A list without end, into the null device.
    "solve": ("vast.cnf -o /dev/null", "partial: time ran out; wrote"),
    "sample": (f"vast.cnf -n {10**15} -o /dev/null", "partial: time ran out; drew"),
    "best": (f"vast.cnf -n {10**15} -o /dev/null", "partial: time ran out"),
    "diff": ("vast.cnf half.cnf --removed -o /dev/null", "partial: time ran out; wrote"),
    # Thousands of long numbers to spell.
    "marginals": ("free.cnf -o /dev/null", UNREADY),
    # A search or a SAT call without end.
    "count": ("endless.cnf --workers 1", "time ran out.*at least"),
    "cover": ("pigeons.cnf -o /dev/null", "time ran out"),
    "verify": ("pigeons.cnf claim", "time ran out"),
    "why": ("pigeons.cnf", UNREADY),
    # An answer for which the pipe has no room.
    "analyze": ("small.cnf", UNREADY),
    "convert": ("small.cnf", UNREADY),
    "explain": ("small.cnf", UNREADY),
    "export": ("small.cnf", UNREADY),
    "save": ("small.cnf", UNREADY),
}


@pytest.fixture(scope="module")
def inputs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("inputs")
    write_cnf(formula_of(200, [[1, 2]]), folder / "vast.cnf")
    write_cnf(formula_of(200, [[1]]), folder / "half.cnf")
    write_cnf(formula_of(25_000, []), folder / "free.cnf")
    write_cnf(formula_of(3, [[1, 2], [-1, 3]]), folder / "small.cnf")
    write_cnf(endless(), folder / "endless.cnf")
    write_cnf(pigeons(16), folder / "pigeons.cnf")
    (folder / "claim").write_text("s UNSATISFIABLE\n")
    return folder


@pytest.fixture
def full_pipe():
    unread, full = os.pipe()
    os.set_blocking(full, False)
    with suppress(BlockingIOError):
        while True:
            os.write(full, bytes(4096))
    os.set_blocking(full, True)
    yield full
    os.close(unread)
    os.close(full)


@pytest.mark.parametrize("name", sorted(set(WITHOUT_TYPER) - {"results"}))
def test_a_command_leaves_its_last_phase(name, inputs, full_pipe):
    line, expected = LAST_PHASES[name]
    words = [*COFACTOR, name, *line.split(), "--timeout", "0.5"]
    said = subprocess.run(
        words, cwd=inputs, stdout=full_pipe, stderr=subprocess.PIPE, text=True, timeout=PATIENCE
    )
    assert said.returncode == 3, said.stderr
    assert re.search(expected, said.stderr)


@pytest.mark.parametrize(
    ("variables", "weighted", "options", "size"),
    [(30_000, False, [], 115), (8000, True, ["--exact"], 49), (2000, True, ["--digits=9000"], 46)],
)
def test_marginals_that_cannot_fit_are_refused_with_their_size(variables, weighted, options, size):
    text = f"p cnf {variables} 0\n" + "c p weight 1 0.3 0\nc p weight -1 0.7 0\n" * weighted
    said = command("marginals", "-", "--memory", "40M", *options, input=text, code=2)
    assert f"need about {size} MiB, and have 40: raise --memory" in said.stderr
    assert not said.stdout


def test_long_counts_that_go_to_disk_give_the_same_marginals():
    """A variable that is true leaves a shorter row on each side, past its false neighbours."""
    size, ways = 3000, [1, 1]
    while len(ways) <= size:
        ways.append(ways[-1] + ways[-2])
    found = cofactor.solve(no_two_in_a_row(size).clauses, memory=1 << 16, workers=1)
    assert found.marginals() == {v: ways[v - 1] * ways[size - v] for v in range(1, size + 1)}


def test_fragments_that_come_after_a_stop_are_linked_only_for_a_whole_answer(monkeypatch):
    linked = []
    monkeypatch.setattr(answer, "link", lambda *given: linked.append(link(*given)))
    monkeypatch.setattr(Deadline, "is_past", lambda *_: True)
    monkeypatch.setattr(Deadline, "check", lambda _: None)
    with pytest.raises(cofactor.IncompleteError, match="at least"):
        cofactor.solve(endless(), timeout=0.3, workers=1)
    assert not linked
    found = cofactor.solve([[1, 2], [-1, 3]], workers=1)
    assert linked and sorted(found) == [[-1, 2, -3], [-1, 2, 3], [1, -2, 3], [1, 2, 3]]
