"""`run_job` with no server named: in this process, and on a temporary cluster."""

import asyncio
import logging
import os
import signal
import stat
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path

import pytest
import redis

from cofactor.answers.answer import Answer
from cofactor.common.errors import ServerError
from cofactor.common.store import keys
from cofactor.common.tasks import Options
from cofactor.coordinator.cluster import embedded
from cofactor.coordinator.run.launch import run_job
from support.graphs import found_in
from support.processes import Service, all_gone, descendants, wait_for
from support.puzzles import endless, is_peaceful, queens, queens_solutions, write_cnf


@pytest.fixture
def scratch(monkeypatch):
    """The folder for temporary files, short enough for a socket. It must end up empty."""
    folder = Path(tempfile.mkdtemp(dir="/tmp"))
    monkeypatch.setenv("TMPDIR", str(folder))
    monkeypatch.setattr(tempfile, "tempdir", None)
    yield folder
    folder.rmdir()


def gather(formula, updates, answer=None):
    answer = answer or Answer(formula)
    for update in updates:
        for fragment in update.fragments:
            answer.add(fragment)
    return answer


def cluster_processes(pid=None):
    """The processes of a temporary cluster."""
    found = descendants(pid or os.getpid())
    return {pid: name for pid, name in found.items() if ".process" in name or "-server" in name}


def until(updates, condition):
    for update in updates:
        yield update
        if condition(update):
            return


def until_two_work(updates):
    return until(updates, lambda update: update.workers == 2)


def test_a_small_job_imports_nothing_of_the_queue():
    script = (
        "import sys, cofactor; assert cofactor.count([[1, 2]]) == 3;"
        "print(*sorted({'redis', 'rq', 'asyncio', 'msgpack'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "\n"


@pytest.mark.parametrize("engine", ["native", "reference"])
def test_a_temporary_cluster_gives_the_exact_set_and_leaves_nothing(scratch, engine):
    async def in_a_running_loop():
        with run_job(queens(8), Options(engine, task_budget=20), workers=2) as updates:
            return gather(queens(8), updates)

    handlers = signal.getsignal(signal.SIGINT), signal.getsignal(signal.SIGTERM)
    threads = threading.active_count()
    answer = asyncio.run(in_a_running_loop())
    assert sorted(map(tuple, found_in(answer))) == queens_solutions(8)
    assert handlers == (signal.getsignal(signal.SIGINT), signal.getsignal(signal.SIGTERM))
    assert not logging.getLogger("cofactor").handlers
    assert not cluster_processes() and threading.active_count() == threads


def test_a_repeatable_job_stays_here_and_gives_the_same_graph():
    def graph():
        with run_job(queens(9), Options(task_budget=50), workers=2, repeatable=True) as updates:
            fragments = [(f.task, f.nodes) for update in updates for f in update.fragments]
            assert not cluster_processes()
        return fragments

    first = graph()
    assert len(first) > 1 and graph() == first


@pytest.mark.parametrize("options", [Options(), Options(task_budget=5000)], ids=["here", "queue"])
def test_a_timeout_gives_what_was_found(scratch, options):
    with run_job(endless(), options, workers=1, timeout=2) as updates:
        answer = gather(endless(), updates)
    assert answer.count > 0 and not answer.complete
    found = list(map(tuple, found_in(answer)))
    assert len(set(found)) == len(found) == answer.count
    assert all(map(is_peaceful, found))


@pytest.mark.parametrize("workers", [1, 2])
def test_ctrl_c_comes_after_what_was_found(scratch, workers):
    answer = Answer(endless())
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with (
            pytest.raises(KeyboardInterrupt),
            run_job(endless(), Options(), workers=workers) as run,
        ):
            gather(endless(), until_two_work(run) if workers == 2 else [next(run)], answer)
            before = answer.count
            main = threading.main_thread().ident
            threading.Timer(0.5, signal.pthread_kill, [main, signal.SIGINT]).start()
            gather(endless(), run, answer)
    finally:
        signal.signal(signal.SIGINT, handler)
    assert answer.count > before and not cluster_processes()


def test_the_embedded_server_is_private(scratch):
    with run_job(endless(), Options(count_only=True), workers=2) as updates:
        list(until_two_work(updates))
        (folder,) = scratch.iterdir()
        assert stat.S_IMODE(folder.stat().st_mode) == 0o700
        with redis.Redis.from_url(embedded.socket_url(folder / embedded.SOCKET)) as server:
            assert server.info()["tcp_port"] == 0
            seats = wait_for(lambda: server.pubsub_channels("*:seat-*"))
            assert all(b":counts:" in channel for channel in seats)
        running = cluster_processes()
    assert len(running) == 4 and all_gone(running)


def test_a_slow_reader_pauses_the_search(scratch):
    with run_job(queens(11), Options(task_budget=20, memory=256 << 10), workers=2) as updates:
        answer = gather(queens(11), until(updates, lambda update: update.tasks_done > 5))
        (path,) = scratch.glob(f"*/{embedded.SOCKET}")
        with redis.Redis.from_url(embedded.socket_url(path), decode_responses=True) as server:
            (job,) = server.zrange(keys.JOBS, 0, -1)
            wait_for(lambda: server.hexists(keys.JOB % job, "held"))
        gather(queens(11), updates, answer)
    assert sorted(map(tuple, found_in(answer))) == queens_solutions(11)


def test_a_killed_local_worker_is_replaced(scratch):
    with run_job(queens(11), Options(task_budget=20), workers=2) as updates:
        answer = gather(queens(11), until(updates, lambda update: update.tasks_done > 5))
        os.kill(
            max(pid for pid, name in cluster_processes().items() if ".process" in name),
            signal.SIGKILL,
        )
        gather(queens(11), updates, answer)
    assert sorted(map(tuple, found_in(answer))) == queens_solutions(11)


@pytest.mark.parametrize("victim", ["-server", ".process"])
def test_a_killed_temporary_server_is_an_error(scratch, victim):
    with (
        pytest.raises(ServerError, match="ended early"),
        run_job(endless(), Options(), workers=2) as updates,
    ):
        list(until_two_work(updates))
        running = cluster_processes()
        os.kill(next(pid for pid, name in running.items() if victim in name), signal.SIGKILL)
        list(updates)
    wait_for(lambda: all_gone(running))


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
@pytest.mark.parametrize("processes", [1, 4], ids=["starting", "running"])
def test_nothing_is_left_however_the_command_ends(scratch, tmp_path, number, processes):
    file = write_cnf(endless(), tmp_path / "endless.cnf")
    command = Service(["count", file, "--workers", 2], tmp_path / "count")
    try:
        running = wait_for(
            lambda: len(found := cluster_processes(command.pid)) >= processes and found
        )
        time.sleep(0.1 * (processes - 1))
        assert command.stop(number) in (-number, 128 + number)
    finally:
        command.kill()
    wait_for(lambda: all_gone(running) and not any(scratch.iterdir()))
    assert "Traceback" not in command.log
