"""A list that several threads write has the same lines as one that a single thread writes."""

import gzip
import os
import re
import resource
import signal
import subprocess

import pytest

from benchmarks import families
from cofactor.answers import parallel
from cofactor.answers.listing import Listing
from cofactor.answers.window import Window
from cofactor.common import defaults
from cofactor.formats.output.formats import Format
from cofactor.formats.output.sink import open_sink
from support.graphs import link, random_job
from support.processes import COFACTOR, cofactor, wait_for

FREE = "p cnf 40 1\n1 2 0\n"


@pytest.fixture
def lanes(monkeypatch):
    """Cuts even the shortest ranges, and notes how many threads each step had."""
    seen, pour = [], parallel.pour
    monkeypatch.setattr(defaults, "PARALLEL_BYTES", 1)
    monkeypatch.setattr(parallel, "pour", lambda w, *rest: seen.append(len(w)) or pour(w, *rest))
    return seen


def lines(answer, path, format, window, threads):
    with open_sink(path) as sink:
        listing = Listing(answer.formula, format, window, sink, threads)
        listing.plan(answer.segments())
        list(listing.write())
    assert listing.written == listing.planned
    return (gzip.decompress if path.suffix else bytes)(path.read_bytes()).splitlines()


def test_the_set_is_the_same_with_segments_cubes_and_limits(lanes, tmp_path):
    segments = 0
    for seed in range(3000, 3030):
        formula, fragments, expected = random_job(seed, core=2)
        answer, path = link(formula, fragments), tmp_path / "list"
        segments = max(segments, len(answer.segments()))
        found = lines(answer, path, Format(), Window(), 3)
        assert sorted(tuple(map(int, line.split()[1:-1])) for line in found) == sorted(expected)
        for case in [(Format(cubes=True), Window()), (Format("csv"), Window(len(expected) // 3))]:
            assert sorted(lines(answer, path, *case, 4)) == sorted(lines(answer, path, *case, 1))
    assert max(lanes) == 4 and segments > 1


def test_a_promised_order_and_a_compressed_file_get_one_thread(lanes, tmp_path):
    jobs = (link(*random_job(seed)[:2]) for seed in range(3000, 3030))
    answer = next(answer for answer in jobs if answer.count > 100)
    whole = lines(answer, tmp_path / "list", Format(), Window(), 1)
    assert lines(answer, tmp_path / "list", Format(), Window(offset=0), 4) == whole
    assert lines(answer, tmp_path / "list.gz", Format(), Window(), 4) == whole
    assert lanes == []


def test_all_partial_orders_of_six_elements(tmp_path):
    instance, out = families.posets(6), tmp_path / "out"
    cofactor("solve", instance.write(tmp_path), "--workers", 2, "-o", out)
    *found, _, _ = out.read_bytes().splitlines()
    assert out.stat().st_size > defaults.PARALLEL_BYTES
    assert len(set(found)) == len(found) == instance.count
    plain = cofactor("solve", instance.write(tmp_path), "--workers", 1).stdout.encode()
    assert set(found) == set(plain.splitlines()[:-2])


def test_ctrl_c_leaves_whole_lines_and_counts_them(tmp_path):
    """The lines are long, so that few need checking."""
    (file := tmp_path / "f.cnf").write_text(FREE.replace("40", "5000"))
    command = [*COFACTOR, "solve", file, "--workers", "3", "--format", "bits", "-o", tmp_path / "a"]
    with subprocess.Popen(
        command,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            wait_for(lambda: any(draft.stat().st_size for draft in tmp_path.glob(".cofactor-*")))
            process.send_signal(signal.SIGINT)
            note = process.communicate(timeout=60)[1]
        finally:
            process.kill()
    found = (tmp_path / "a.partial").read_bytes().splitlines()
    (tmp_path / "a.partial").unlink()
    assert process.returncode == 130
    assert len(set(found)) == len(found) == int(re.search(r"wrote (\d+) of", note)[1])
    assert all(len(line) == 5000 and b"1" in line[:2] for line in found)


def test_a_timeout_ends_the_threads():
    arguments = ["--workers", 2, "--timeout", 0.3, "-o", os.devnull]
    assert "time ran out; wrote" in cofactor("solve", "-", *arguments, input=FREE, code=3).stderr


def test_a_failed_write_is_an_error_that_names_the_file(tmp_path):
    result = cofactor(
        *["solve", "-", "--workers", 2, "-o", tmp_path / "out"],
        input=FREE,
        code=1,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1 << 22,) * 2),
    )
    assert f"{tmp_path / 'out'}: File too large" in result.stderr
    assert list(tmp_path.iterdir()) == []
