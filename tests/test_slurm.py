"""examples/cluster.slurm with a real server and real workers. Only `srun` is a stand-in."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from support.puzzles import queens, write_cnf
from support.servers import binary

SCRIPT = Path(__file__).parents[1] / "examples/cluster.slurm"


@pytest.fixture
def programs(tmp_path, monkeypatch):
    """Takes a program's name and its text, and puts it first on the PATH."""
    folder = tmp_path / "bin"
    folder.mkdir()
    monkeypatch.setenv("PATH", f"{folder}:{Path(sys.executable).parent}", prepend=os.pathsep)

    def add(name, text):
        (folder / name).write_text(f"#!/bin/bash\n{text}\n")
        (folder / name).chmod(0o755)

    add("srun", 'while [[ $1 == --* ]]; do shift; done; exec "$@" --processes 1')
    add("valkey-server", f'exec {binary("valkey")} "$@" --bind 127.0.0.1')
    add("sleep", "exec /bin/sleep 0.1")
    return add


@pytest.fixture
def batch(tmp_path, programs):
    slurm = {"SLURM_JOB_ID": str(os.getpid()), "SLURMD_NODENAME": "127.0.0.1"}

    def run(size, *options):
        file = write_cnf(queens(size), tmp_path / "formula.cnf")
        command = ["bash", SCRIPT, file, tmp_path / "run", *options]
        done = subprocess.run(command, env=os.environ | slurm, capture_output=True, text=True)
        return done.returncode, done.stdout, done.stderr

    return run


def test_a_folder_answers_only_the_question_that_it_began_with(batch):
    assert batch(6)[:2] == batch(6)[:2] == (0, "4\n")
    for code, output, said in (batch(7), batch(6, "--assume", "2")):
        assert (code, output) == (1, "") and "name a new folder" in said


def test_an_option_that_is_refused_ends_it_and_leaves_the_folder_free(batch):
    code, _, said = batch(6, "--assume", "999")
    assert code == 2 and "999" in said
    assert batch(7)[:2] == (0, "40\n")


@pytest.mark.parametrize("program", ["cofactor", "valkey-server", "srun"])
def test_a_lasting_error_ends_it_and_is_shown(batch, programs, program):
    programs(program, "echo out of order >&2; exit 1")
    code, output, said = batch(6)
    assert (code, output) == (1, "") and "out of order" in said


def test_neither_the_allocation_nor_the_step_ends_with_a_lost_node():
    lines = [line for line in SCRIPT.read_text().splitlines() if line.startswith(("#SB", "srun"))]
    assert ["--no-kill" in line.split() for line in lines] == [True, True]
