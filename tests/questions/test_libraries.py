"""Data frames, python-sat's atoms and a notebook, each through the real library."""

import os
import sys
from pathlib import Path

import duckdb
import pandas
import polars
import pyarrow
import pytest
from jupyter_client.manager import start_new_kernel
from pysat.formula import Atom

import cofactor
from cofactor.common import defaults
from support.processes import PATIENCE
from support.puzzles import endless, write_cnf

NAMES = ["a", "b <i>", "3"]
ROWS = [(False, True, False), (False, True, True), (True, False, True), (True, True, True)]


def ask(function):
    return function([[1, 2], [-1, 3]], names=NAMES[:2])


def by_pandas(found):
    frame = pandas.DataFrame.from_arrow(found)
    return list(frame.columns), frame.itertuples(index=False)


def by_polars(found):
    frame = polars.from_dataframe(found)
    return frame.columns, frame.rows()


def by_duckdb(found):
    table = duckdb.sql("select * from found")
    return table.columns, table.fetchall()


@pytest.mark.parametrize("read", [by_pandas, by_polars, by_duckdb])
@pytest.mark.parametrize("function", [cofactor.solve, cofactor.stream])
def test_arrow(read, function, monkeypatch):
    monkeypatch.setattr(defaults, "ARROW_BATCH_CELLS", 6)
    names, rows = read(ask(function))
    assert names == NAMES and sorted(map(tuple, rows)) == ROWS


def test_to_pandas():
    frame = ask(cofactor.solve).to_pandas()
    assert list(frame.columns) == NAMES and all(frame.dtypes == "bool")
    assert sorted(map(tuple, frame.to_numpy())) == ROWS
    assert cofactor.solve([[1], [-1]]).to_pandas().shape == (0, 1)
    assert pyarrow.table(cofactor.solve([[1], [-1]])).shape == (0, 1)


def test_an_endless_answer_is_read_in_batches():
    batch = pyarrow.RecordBatchReader.from_stream(
        cofactor.solve([], variables=99)
    ).read_next_batch()
    assert batch.num_columns == 99 and batch.num_rows > 1000


def test_atoms_stand_for_names():
    a, b, c = Atom("a"), Atom("-b"), Atom(7)
    formula = (a | b) & (b | c)
    found = cofactor.solve(formula)
    assert found.given([~b]).count == found.given(~b).count == 1
    assert found.project([a, c]).count == 4
    assert cofactor.count(formula, assume=[a], at_most=[([b, c], 1)]) == 2
    assert found.best(costs={a: 1, b: 5, c: 1})[0][1] == 2
    assert {a: True, b: False, c: True} in found
    assert cofactor.count([[1, 2]], assume=[~Atom(2)]) == 1
    with pytest.raises(cofactor.InputError, match="no variable is named 'z'"):
        found.given([Atom("z")])


def test_a_notebook_shows_progress_and_a_table(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    path = write_cnf(endless(), tmp_path / "f.cnf")
    cell = f"""
import contextlib, cofactor
with contextlib.suppress(cofactor.IncompleteError):
    cofactor.count({str(path)!r}, timeout=3, workers=1, engine="reference")
cofactor.solve([[1, 2]], variables=80, names=["a", "b <i>"])
"""
    messages = []
    manager, client = start_new_kernel(startup_timeout=PATIENCE)
    try:
        reply = client.execute_interactive(cell, output_hook=messages.append, timeout=PATIENCE)
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)
    assert reply["content"]["status"] == "ok"
    shown = [
        (one["msg_type"], one["content"]["data"]) for one in messages if "data" in one["content"]
    ]
    (kind, first), *updates, (_, cleared), (_, result) = shown
    assert kind == "display_data" and "<progress" in first["text/html"]
    assert {kind for kind, _ in updates} == {"update_display_data"} and not cleared["text/html"]
    assert "<th>b &lt;i&gt;</th>" in result["text/html"] and result["text/html"].count("<tr>") == 7
