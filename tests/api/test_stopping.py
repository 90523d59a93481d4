"""Every question stops at its timeout and at Ctrl-C, in each phase, and says what it has.

No test here measures time: a phase that went on would not end within any test's patience.
"""

import os
import re
import signal

import pytest

import cofactor
from cofactor.api.question import Watcher
from support.oracle import formula_of
from support.processes import Service, rows, wait_for
from support.processes import cofactor as command
from support.puzzles import endless, pigeons, write_cnf

SEARCHES = ["solve", "count", "sample", "marginals", "best", "export", "save"]
CALLS = {
    "solve": cofactor.solve,
    "count": cofactor.count,
    "weighted_count": lambda source, **more: cofactor.weighted_count(source, {1: "0.5"}, **more),
    "stream": lambda source, **more: list(cofactor.stream(source, **more)),
}
BOUND = r"at least \d"


@pytest.fixture
def hard(tmp_path):
    return write_cnf(endless(), tmp_path / "hard.cnf")


@pytest.fixture
def vast(tmp_path):
    """Its graph is found at once, and its list has no end."""
    return write_cnf(formula_of(200, [[1, 2]]), tmp_path / "vast.cnf")


@pytest.mark.parametrize("name", SEARCHES)
def test_a_command_times_out_with_a_bound(hard, name, tmp_path):
    said = command(name, hard, "--timeout", 0.5, "--workers", 1, "-o", tmp_path / "out", code=3)
    assert re.search(f"time ran out.*{BOUND}", said.stderr)
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("name", SEARCHES)
def test_ctrl_c_in_a_command_gives_the_bound(hard, name, tmp_path):
    run = Service([name, hard, "--workers", 1, "--stats"], tmp_path / "run")
    try:
        wait_for(lambda: run.log)
        assert run.stop(signal.SIGINT) == 130
    finally:
        run.kill()
    assert re.search(f"partial: interrupted; .*{BOUND}", run.log)


@pytest.mark.parametrize("name", CALLS)
def test_a_call_times_out_with_a_bound(name):
    with pytest.raises(cofactor.IncompleteError, match=f"time ran out.*({BOUND}|were read)"):
        CALLS[name](endless(), timeout=0.3, workers=1)


@pytest.mark.parametrize("name", [*CALLS, "cover"])
def test_ctrl_c_in_a_call_is_raised(name, monkeypatch):
    # The watcher is asked only once the work is under way.
    monkeypatch.setattr(Watcher, "is_due", property(lambda _: signal.raise_signal(signal.SIGINT)))
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt) as raised:
            CALLS[name](endless(), workers=1) if name in CALLS else cofactor.cover(pigeons(14))
    finally:
        signal.signal(signal.SIGINT, previous)
    if name != "stream":  # Its reader has seen all that was found.
        assert re.search(f"{BOUND}|rows? hold", *raised.value.__notes__)


def test_an_unfinished_job_gives_its_bound_to_every_question(cluster):
    job = cluster.submit(endless(), task_budget=500)
    cluster.work(3)
    for name in SEARCHES:
        said = cluster.command(name, job.id, code=3).stderr
        assert re.search(f"the job is not finished.*{BOUND}", said)
    for call in CALLS.values():
        with pytest.raises(cofactor.IncompleteError, match=f"not finished.*{BOUND}"):
            call(job)


def test_a_row_that_takes_long_is_not_waited_for(tmp_path):
    """So many distinct samples are drawn by shuffling the whole list first."""
    source = write_cnf(formula_of(40, []), tmp_path / "free.cnf")
    said = command("sample", source, "--distinct", "-n", 2**40, "--timeout", 0.5, code=3)
    assert f"partial: time ran out; drew 0 of {2**40}" in said.stderr


def test_the_best_so_far_are_kept(vast, tmp_path):
    (costs := tmp_path / "costs.csv").write_text("1,5\n2,3\n")
    run = Service(["best", vast, "-n", 10**15, "--costs", costs], tmp_path / "run")
    try:
        wait_for(lambda: run.output.count("\n") > 4)
        assert run.stop(signal.SIGINT) == 130
    finally:
        run.kill()
    found = rows(run.output)
    assert len(set(found)) == len(found) > 1 and {row[:2] for row in found} == {(-1, 2)}
    assert "c partial: interrupted" in run.output


@pytest.mark.parametrize("name", [*SEARCHES, "cover", "convert", "explain"])
def test_waiting_for_the_input_stops(name):
    silent, kept_open = os.pipe()
    try:
        assert "time ran out" in command(name, "-", "--timeout", 0.1, stdin=silent, code=3).stderr
    finally:
        os.close(silent)
        os.close(kept_open)


def test_encoding_stops():
    """Only the encoder gives this message once the input is read, and it needs many seconds."""
    large = {"at_most": [(range(1, 3801), 1900)], "project": [1, 2], "timeout": 0.2}
    for call in (cofactor.cover, cofactor.stream):
        with pytest.raises(cofactor.IncompleteError, match="while the formula was read"):
            call([[1, 2]], extend=True, **large)
    text = f"p knf 3800 2\n1 2 0\nk 1900 {' '.join(map(str, range(1, 3801)))} 0\n"
    for name in ("cover", "solve"):
        said = command(name, "-", "--extend", "--project=1,2", "--timeout=0.2", input=text, code=3)
        assert "while the formula was read" in said.stderr
