"""Parquet, read back with pyarrow."""

import csv
import re
import signal
import subprocess
import sys
from io import BytesIO
from itertools import product

import numpy as np
import pyarrow.csv
import pyarrow.parquet as pq
import pytest

from cofactor import InputError
from cofactor.answers.listing import Listing
from cofactor.answers.window import Window
from cofactor.common import defaults
from cofactor.formats.output.formats import Format
from cofactor.formats.output.parquet import joiner, thrift
from cofactor.formats.output.sink import open_sink
from support.graphs import link, random_job
from support.processes import COFACTOR, cofactor, wait_for
from support.puzzles import queens_solutions

QUEENS = "examples/queens-8.cnf"


def rows_of(source):
    """With None for an open variable."""
    table = pq.read_table(source)
    columns = [
        [None if value is None else int(name) * (1 if value else -1) for value in values]
        for name, values in table.to_pydict().items()
    ]
    return list(zip(*columns, strict=True))


def write(answer, path, cubes=False):
    with open_sink(path) as sink:
        listing = Listing(answer.formula, Format("parquet", cubes), Window(), sink)
        listing.plan(answer.segments())
        list(listing.write())
        listing.close(answer.count, True, None)
    return path


def test_solutions_and_cubes_read_back_from_many_row_groups(tmp_path, monkeypatch):
    monkeypatch.setattr(defaults, "PARQUET_GROUP_ROWS", 61)
    monkeypatch.setattr(defaults, "PARQUET_COLUMNS", 7)
    groups, nulls = set(), 0
    for seed in range(4000, 4020):
        formula, fragments, expected = random_job(seed, core=2)
        if not formula.shown:
            continue
        answer = link(formula, fragments)
        path = write(answer, tmp_path / "out")
        assert sorted(rows_of(path)) == sorted(expected)
        assert pq.read_metadata(path).num_row_groups == -(-len(expected) // 61)
        groups.add(pq.read_metadata(path).num_row_groups)
        covered = []
        for cube in rows_of(write(answer, path, cubes=True)):
            covered += product(
                *([x] if x else [v, -v] for v, x in zip(formula.shown, cube, strict=True))
            )
            nulls += None in cube
        assert sorted(covered) == sorted(expected)
    assert nulls and min(groups) <= 1 and max(groups) >= 15


def test_a_footer_is_written_as_it_was_read(tmp_path):
    cofactor("solve", QUEENS, "--format", "parquet", "-o", tmp_path / "out")
    pq.write_table(pq.read_table(tmp_path / "out"), tmp_path / "again", row_group_size=5)
    file = (tmp_path / "again").read_bytes()
    footer = file[-8 - int.from_bytes(file[-8:-4], "little") : -8]
    assert thrift.fields(thrift.read_struct(BytesIO(footer))) + thrift.END == footer


def test_solve_results_and_sample_write_to_a_pipe(cluster):
    def piped(*arguments):
        output = subprocess.check_output([*COFACTOR, *arguments, "--format", "parquet"])
        return rows_of(BytesIO(output))

    assert sorted(piped("solve", QUEENS)) == queens_solutions(8)
    assert piped("solve", QUEENS, "--assume", "1,2") == []
    drawn = piped("sample", QUEENS, "-n", "2000", "--seed", "1")
    assert len(drawn) == 2000 and sorted(set(drawn)) == queens_solutions(8)
    cluster.start_workers(1)
    job = cluster.command("submit", QUEENS).stdout.strip()
    assert sorted(piped("results", job, "--wait", "--redis", cluster.url)) == queens_solutions(8)


def test_columns_are_named_as_in_csv(tmp_path):
    text = 'c 1 Tow, "bar"\nc 2 =1+1\nc 3 é\nc 4 é\np cnf 5 0\n'
    cofactor("solve", "-", "--names", "--format", "parquet", "-o", tmp_path / "out", input=text)
    lines = cofactor("solve", "-", "--names", "--format", "csv", input=text).stdout.splitlines()
    names = ['Tow, "bar"', "'=1+1", "é#3", "é#4", "5"]
    assert pq.read_schema(tmp_path / "out").names == next(csv.reader(lines)) == names


@pytest.mark.parametrize("code", [3, 130])
def test_a_list_that_is_cut_short_is_a_valid_file(tmp_path, code):
    (file := tmp_path / "f.cnf").write_text("p cnf 60 1\n1 2 0\n")
    command = [*COFACTOR, "solve", file, "--format", "parquet", "-o", tmp_path / "a.parquet"]
    for seconds in (1, 2, 4, 8):  # On a busy machine, the time may be up before the first row.
        with subprocess.Popen(
            command + ["--timeout", str(seconds)] * (code == 3),
            stderr=subprocess.PIPE,
            text=True,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        ) as process:
            try:
                if code == 130:
                    wait_for(lambda: any(f.stat().st_size for f in tmp_path.glob(".cofactor-*")))
                    process.send_signal(signal.SIGINT)
                note = process.communicate(timeout=60)[1]
            finally:
                process.kill()
        assert process.returncode == code
        if code == 130 or re.search(r"wrote [1-9]", note):
            break
    table = pq.read_table(tmp_path / "a.partial.parquet")
    rows = sum(column.to_numpy().astype(np.int64) << i for i, column in enumerate(table.columns))
    assert np.all(np.diff(np.sort(rows))) and np.all(rows & 3)
    assert len(rows) == int(re.search(r"wrote (\d+) of", note)[1]) > 0


def test_what_cannot_be_written_is_refused(tmp_path, monkeypatch):
    arguments = ["solve", "tests/cases/15c-empty-show.cnf", "--format", "parquet"]
    assert "needs a column" in cofactor(*arguments, code=2).stderr
    monkeypatch.setattr(joiner, "MAX_FOOTER", 10)
    jobs = (link(*random_job(seed)[:2]) for seed in range(4000, 4020))
    with pytest.raises(InputError, match="--shard"):
        write(next(job for job in jobs if job.count > 1), tmp_path / "out")
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    with pytest.raises(InputError, match=re.escape("pip install 'cofactor-sat[parquet]'")):
        Format("parquet").check()


@pytest.mark.parametrize("format", ["csv", "parquet"])
def test_names_that_would_be_spelled_alike_get_a_column_each(tmp_path, format):
    source, out = tmp_path / "names.cnf", tmp_path / f"out.{format}"
    source.write_text("c 1 =a\nc 2 '=a\nc 3 =b\np cnf 3 2\n1 0\n-2 0\n")
    cofactor("solve", source, "--names", "--format", format, "-o", out)
    table = pq.read_table(out) if format == "parquet" else pyarrow.csv.read_csv(out)
    assert table.sort_by("'=b").to_pylist() == [
        {"'=a#1": True, "'=a#2": False, "'=b": value} for value in (False, True)
    ]
    cofactor("verify", source, out)
