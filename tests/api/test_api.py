"""The Python API, as a user meets it."""

import asyncio
import logging
import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy
import pytest
from pysat.formula import CNF

import cofactor
from support.processes import descendants
from support.puzzles import endless, queens, queens_solutions

CLAUSES = [[1, 2], [-1, 3]]
SOLUTIONS = [[-1, 2, -3], [-1, 2, 3], [1, -2, 3], [1, 2, 3]]
BICYCLE = Path("examples/bicycle.cnf")


@pytest.mark.parametrize("source", [CLAUSES, CNF(from_clauses=CLAUSES)])
def test_the_result_is_a_sequence(source):
    found = cofactor.solve(source)
    assert found.count == len(found) == cofactor.count(source) == 4
    assert sorted(found) == sorted(found) == SOLUTIONS
    assert list(reversed(found)) == found[::-1] == [found[i] for i in (-1, -2, 1, 0)]
    assert all(row in found for row in ([3, 2, 1], range(1, 4), numpy.array([1, -2, 3])))
    assert all(row not in found for row in ([1, 2, -3], [1, 3], [1, 1, 3], ["a"], None))
    with pytest.raises(IndexError):
        found[4]


def test_no_solution_and_no_variable():
    none = cofactor.solve([[1], [-1]])
    assert (bool(none), list(none), list(none.cubes()), none.marginals()) == (False, [], [], {1: 0})
    with pytest.raises(cofactor.InputError, match="no solution"):
        none.sample()
    one = cofactor.solve([])
    assert list(one) == list(one.cubes()) == one.sample() == [[]]


def test_names_and_projections():
    found = cofactor.solve(BICYCLE)
    assert found.given(["Motor", "-Rack"]).count == cofactor.count(BICYCLE, assume="Motor,-Rack")
    with pytest.raises(cofactor.InputError, match="did you mean 'Motor'"):
        found.given(["Motr"])
    shown = cofactor.solve(CLAUSES, project=[2, 4], variables=4)
    assert sorted(shown) == [[-2, -4], [-2, 4], [2, -4], [2, 4]]
    with pytest.raises(cofactor.InputError, match="not in the projection"):
        shown.given([1])


@pytest.mark.parametrize("bad", [{"workers": 0}, {"workers": 1.5}, {"timeout": -1}, {"n0": 99}])
def test_a_bad_argument_is_an_input_error(bad):
    with pytest.raises(cofactor.InputError):
        cofactor.count(CLAUSES, **bad)


def test_a_dict_is_not_read_as_its_keys():
    for ask in (
        lambda: cofactor.solve(CLAUSES).given({1: False}),
        lambda: cofactor.count(CLAUSES, assume={1: False}),
        lambda: cofactor.count(CLAUSES, project={1: False}),
        lambda: cofactor.count([{1: False}]),
    ):
        with pytest.raises(cofactor.InputError, match="list of"):
            ask()
    assert {1: True, 2: False, 3: False} not in cofactor.solve(CLAUSES)


def test_a_list_too_long_for_len():
    found = cofactor.solve([[1, 2]], variables=200)
    assert next(reversed(found)) == found[-1] == found[-2:][1]
    with pytest.raises(cofactor.InputError, match="too long"):
        found[5:]


def test_a_timeout_is_an_error_with_a_bound():
    with pytest.raises(cofactor.IncompleteError, match=r"at least \d+ solutions"):
        cofactor.solve(endless(), timeout=0.2, workers=1)


def test_workers_run_inside_an_event_loop_and_leave_no_trace():
    def state():
        handlers = [signal.getsignal(n) for n in (signal.SIGINT, signal.SIGTERM, signal.SIGCHLD)]
        children = {p for p, line in descendants(os.getpid()).items() if not line.startswith("ps")}
        return handlers, list(logging.root.handlers), logging.root.level, children

    async def notebook():
        before = state()
        found = cofactor.solve(queens(7), n0=4, task_budget=10, workers=2)
        assert state() == before
        return found

    assert sorted(map(tuple, asyncio.run(notebook()))) == queens_solutions(7)


def test_a_script_needs_no_main_guard(tmp_path):
    script = tmp_path / "script.py"
    call = f"cofactor.count({str(BICYCLE.resolve())!r}, n0=2, task_budget=1, workers=2)"
    script.write_text(f"import cofactor\nprint('once')\nprint({call})\n")
    result = subprocess.run([sys.executable, script], capture_output=True, text=True, timeout=120)
    assert (result.stdout, result.stderr) == ("once\n58\n", "")


def test_threads_share_a_result():
    found = cofactor.solve([[v, v + 1] for v in range(1, 200)], workers=1)
    ranks = [3**i for i in range(80)]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(found.__getitem__, ranks)) == [found[rank] for rank in ranks]


def test_the_public_names():
    assert all(getattr(cofactor, name).__doc__ for name in cofactor.__all__)
    assert not hasattr(cofactor, "Answer")
    subprocess.run([sys.executable, "-c", "import cofactor; cofactor.algebra.expand"], check=True)
