"""Lists that would never end: early answers, stops of every kind, and what a terminal shows."""

import bz2
import os
import pty
import re
import resource
import signal
import subprocess
from contextlib import suppress

import pytest

from support.processes import COFACTOR, PATIENCE, Service, cofactor, rows, wait_for
from support.puzzles import endless, queens, satisfies, side_by_side, write_cnf

ASTRONOMICAL = "tests/cases/19-endless.cnf"


@pytest.fixture(scope="module")
def hard(tmp_path_factory):
    return write_cnf(endless(), tmp_path_factory.mktemp("hard") / "hard.cnf")


def check_partial(output, why):
    found = rows(output)
    assert len(set(found)) == len(found) > 0
    assert all(satisfies(endless(), row) for row in found[:: 1 + len(found) // 10])
    *_, verdict, note = output.splitlines()
    written, bound = re.fullmatch(
        rf"c partial: {why}; wrote (\d+) of at least (\d+) solutions", note
    ).groups()
    assert verdict == "s SATISFIABLE"
    assert len(found) == int(written) <= int(bound)


def test_a_limit_ends_a_search_of_years(hard):
    output = cofactor("solve", hard, "--limit", 1000).stdout
    assert len(rows(output)) == 1000
    check_partial(output, "as --limit asked")


def test_hard_independent_parts_do_not_hide_each_other(tmp_path):
    formula = side_by_side(queens(17), 4)
    found = rows(cofactor("solve", write_cnf(formula, tmp_path / "f.cnf"), "--limit", 300).stdout)
    assert len(set(found)) == 300
    assert all(satisfies(formula, row) for row in found[::30])


@pytest.mark.parametrize("file", [ASTRONOMICAL, None])
def test_a_closed_pipe_ends_the_run_quietly(file, hard):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*COFACTOR, "solve", file or hard], **pipes) as process:
        assert process.stdout.readline().startswith(b"v ")
        process.stdout.close()
        assert (process.wait(PATIENCE), process.stderr.read()) == (0, b"")


def test_a_closed_pipe_is_noticed_with_nothing_to_write(hard):
    command = [*COFACTOR, "solve", hard, "--offset", "1", "--timeout", str(PATIENCE)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


def test_a_timeout_keeps_what_was_found_under_another_name(hard, tmp_path):
    result = cofactor("solve", hard, "--timeout", 1.5, "-o", tmp_path / "out.txt", code=3)
    [kept] = tmp_path.iterdir()
    assert kept.name == "out.partial.txt"
    assert str(kept) in result.stderr
    check_partial(kept.read_text(), "time ran out")


def test_a_timeout_stops_the_listing_too(tmp_path):
    # Compressing is slow, which keeps the list short enough to check.
    result = cofactor("solve", ASTRONOMICAL, "--timeout", 0.3, "-o", tmp_path / "all.bz2", code=3)
    found = rows(bz2.decompress((tmp_path / "all.partial.bz2").read_bytes()).decode())
    assert f"wrote {len(found)} of 864691128455135232 solutions" in result.stderr
    assert len(set(found)) == len(found) > 0
    assert {tuple(map(abs, row)) for row in found} == {tuple(range(1, 61))}
    assert all(row[0] > 0 or row[1] > 0 for row in found)


def test_a_timeout_stops_the_drawing_too(tmp_path):
    arguments = ["tests/cases/17-limit.cnf", "-n", 10**15, "--format", "packed", "--timeout", 0.3]
    note = cofactor("sample", *arguments, "-o", tmp_path / "drawn", code=3).stderr
    drawn = (tmp_path / "drawn.partial").read_bytes()
    assert f"time ran out; drew {len(drawn)} of {10**15}" in note
    assert len(set(drawn)) == 7


def test_an_unfinished_list_has_no_shards(hard):
    output = cofactor("solve", hard, "--shard", "1/2", "--timeout", 0.3, code=3).stdout
    assert "c partial: time ran out; wrote 0 of at least" in output


def test_a_bound_never_looks_like_a_count(hard, tmp_path):
    cofactor("count", hard, "--timeout", 0.3, "-o", tmp_path / "count", code=3)
    assert (tmp_path / "count.partial").read_text().startswith("c partial: time ran out; there")
    result = cofactor("count", hard, "--timeout", 0.3, code=3)
    assert result.stdout == ""
    assert re.search(r"partial: time ran out; there are at least \d+ solutions", result.stderr)


def test_ctrl_c_gives_what_was_found(hard, tmp_path):
    service = Service(["solve", hard, "--workers", 1, "--limit", 10**9], tmp_path / "solve")
    try:
        wait_for(lambda: service.output)
        assert service.stop(signal.SIGINT) == 130
    finally:
        service.kill()
    check_partial(service.output, "interrupted")


def test_ctrl_c_tears_no_line():
    with subprocess.Popen(
        [*COFACTOR, "solve", ASTRONOMICAL],
        stdout=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        start = process.stdout.read(100_000)
        process.send_signal(signal.SIGINT)
        *lines, _, exact, note = (start + process.stdout.read(10**8)).decode().splitlines()
        process.stdout.close()
    assert process.returncode == 130
    assert len(set(map(len, lines))) == 1
    assert exact == "c s exact arb int 864691128455135232"
    assert note.startswith(f"c partial: interrupted; wrote {len(set(lines))} of")


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGKILL])
def test_a_kill_leaves_the_old_file(number, tmp_path):
    folder = tmp_path / "folder"
    folder.mkdir()
    (out := folder / "out.xz").write_text("old")
    service = Service(["solve", ASTRONOMICAL, "-o", out], tmp_path / "solve")
    try:
        wait_for(lambda: sum(path.stat().st_size for path in folder.iterdir()) > 100)
        service.stop(number)
    finally:
        service.kill()
    assert out.read_text() == "old"
    assert number == signal.SIGKILL or list(folder.iterdir()) == [out]


def test_a_full_disk_leaves_nothing_and_was_warned_of(tmp_path):
    def small_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (10**6, 10**6))

    result = cofactor("solve", ASTRONOMICAL, "-o", tmp_path / "out", code=1, preexec_fn=small_disk)
    warning, error = result.stderr.splitlines()
    assert all(part in warning for part in ("864691128455135232", "--cubes", "--limit", "sample"))
    assert error == f"cofactor: error: {tmp_path / 'out'}: File too large"
    assert not list(tmp_path.iterdir())


def on_a_terminal(*arguments, **environment):
    screen, terminal = pty.openpty()
    clean = {name: value for name, value in os.environ.items() if "COLOR" not in name}
    command = [*COFACTOR, *map(str, arguments)]
    shown = b""
    with subprocess.Popen(command, stderr=terminal, env=clean | {"TERM": "xterm"} | environment):
        os.close(terminal)
        with suppress(OSError):  # Linux ends a terminal's output with an error.
            while more := os.read(screen, 4096):
                shown += more
    os.close(screen)
    return shown.decode()


def test_progress_is_drawn_on_a_terminal_and_honours_no_color(hard):
    arguments = ["count", hard, "--timeout", 1.5, "--workers", 1]
    coloured, plain = on_a_terminal(*arguments), on_a_terminal(*arguments, NO_COLOR="1")
    for shown in (coloured, plain):
        assert re.search(r"\d%  >= [\d,]+ solutions?  \d+/\d+ tasks  1 worker  0:0\d", shown)
    assert re.search(r"\x1b\[[39]\d", coloured)
    assert not re.search(r"\x1b\[[39]\d", plain)
