"""The frame around the commands: help, usage errors, and the way past typer."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import typer.main

import cofactor as package
from cofactor.cli import commands
from cofactor.cli.app import run
from cofactor.cli.parsing import shortcut, typer_app
from support.processes import COFACTOR, cofactor

EXAMPLE = "examples/paper-example-2.cnf"


@pytest.mark.parametrize("name", commands.PANELS)
def test_each_help_has_an_example(name, capsys):
    with pytest.raises(SystemExit, match="0"):
        run([name, "--help"])
    examples = capsys.readouterr().out.partition("Example")[2]
    assert f"cofactor {name}" in " ".join(examples.split())


def help_page(capsys, *words):
    with pytest.raises(SystemExit, match="0"):
        run([*words, "--help"])
    return " ".join(capsys.readouterr().out.split())


@pytest.mark.parametrize("name", commands.PANELS)
def test_each_help_has_every_option_and_no_python(name, capsys):
    page = help_page(capsys, name)
    assert re.match(rf"Usage: cofactor {name}( [A-Z]+| \[[A-Z]+\])+ ", page)
    assert not re.findall(r"<[\w|]+>|[{}]|\[\[|x>=|\[default|\b(?:None|True|False)\b", page)
    command = typer.main.get_command(typer_app.build([(commands.load(name), "")])).commands[name]
    for parameter in command.params:
        assert parameter.help in page
        assert all(f" {word}" in page for word in parameter.opts if word.startswith("-"))


def test_help_gives_values_and_defaults_in_words(capsys):
    page = help_page(capsys, "solve")
    assert page.startswith("Usage: cofactor solve [SOURCE] [OPTIONS] ")
    assert re.search(r"--workers N [^.]+\. Default: one a core\.", page)
    assert re.search(r"--engine native\|reference [^.]+\. Default: native\.", page)
    assert "Usage: cofactor status [JOB] [OPTIONS] " in help_page(capsys, "status")
    front = help_page(capsys)
    assert all(f" {name} " in front for name in commands.PANELS) and "<" not in front


def test_stdout_may_be_closed(tmp_path):
    cofactor("count", EXAMPLE, "-o", tmp_path / "count", preexec_fn=lambda: os.close(1))
    assert (tmp_path / "count").read_text() == "9\n"


@pytest.mark.parametrize("redirection", ["2>&-", "2>/dev/full"])
@pytest.mark.parametrize(
    ("file", "code", "output"), [("tests/cases/no-final-0.cnf", 0, "4\n"), ("missing.cnf", 2, "")]
)
def test_a_message_with_nowhere_to_go_changes_nothing(redirection, file, code, output):
    if "full" in redirection and not Path("/dev/full").exists():
        pytest.skip("this system has no /dev/full")
    command = f"{shlex.join(COFACTOR)} count {file} {redirection}"
    result = subprocess.run(command, shell=True, capture_output=True, text=True)
    assert (result.returncode, result.stdout) == (code, output)


def test_bytes_are_kept_off_a_terminal():
    screen, terminal = os.openpty()
    path = os.ttyname(terminal)
    assert "binary" in cofactor("solve", EXAMPLE, "--format", "packed", "-o", path, code=2).stderr
    os.close(terminal)
    os.close(screen)


def test_an_open_descriptor_is_written_to_and_not_replaced(tmp_path):
    log = tmp_path / "log"
    log.write_text("earlier\n")
    with log.open("a") as file:
        cofactor("count", EXAMPLE, "-o", f"/dev/fd/{file.fileno()}", pass_fds=[file.fileno()])
    assert log.read_text() == "earlier\n9\n"


@pytest.mark.parametrize("name", ["solve", "count", "sample", "marginals", "export", "explain"])
def test_the_output_never_replaces_the_formula(name, tmp_path):
    file = Path(shutil.copy(EXAMPLE, tmp_path))
    (tmp_path / "link").symlink_to(file)
    assert "would replace" in cofactor(name, file, "-o", tmp_path / "link", code=2).stderr
    with file.open() as stdin:
        assert "would replace" in cofactor(name, "-", "-o", file, code=2, stdin=stdin).stderr
    assert file.read_text() == Path(EXAMPLE).read_text()


def test_the_version_is_the_distributions():
    from importlib.metadata import version

    assert cofactor("--version").stdout == f"cofactor {version('cofactor-sat')}\n"
    assert package.__version__ == version("cofactor-sat")


@pytest.mark.parametrize(
    "line",
    [
        "solve f",
        "solve - --limit 0 --offset=12 --shard 2/3 --cubes --names -o out.gz --sat-exit-codes",
        "solve --assume -3 --assume=a,b f --project 1-4 --format bits --format csv --lenient",
        "count f --engine reference --split clause --n0 3 --task-budget 9 --memory 1.5G",
        "count f --timeout 0.5 --workers 2 --redis redis://localhost --no-project --format mc",
        "sample f -n 100 --seed 7 --ignore-weights --output x",
        "marginals f --format jsonl",
        "export f -o --help",
        "verify f - --partial --project 1",
        "explain f --depth 0 --clause 2 -o tree.svg",
        "results 3f9c2a71d0be --wait --count",
    ],
)
@pytest.mark.parametrize("url", ["", "unix:///tmp/socket"])
def test_the_shortcut_reads_a_line_as_typer_does(line, url, monkeypatch):
    monkeypatch.setenv("COFACTOR_REDIS_URL", url)
    name, *words = line.split()
    seen = []
    monkeypatch.setattr(typer_app, "call", lambda _, values: seen.append(values))
    app = typer_app.build([(commands.load(name), "")])
    typer.main.get_command(app).main([name, *words], standalone_mode=False)
    assert [shortcut.read(commands.load(name), words)] == seen


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("solve", "give a SOURCE"),
        ("verify", "Missing argument"),
        ("slove f", "Did you mean 'solve'"),
        ("solve f g", "extra argument"),
        ("solve f --limit", "requires an argument"),
        ("solve f --limit -1", "--limit"),
        ("solve f --workers 0", "--workers"),
        ("solve f --cubes=no", "does not take a value"),
        ("solve f --format xml", "--format"),
        ("solve f --timeout nan", "seconds above 0"),
        ("solve f --memory lots", "500M"),
        ("solve f --shard 0/2", "I from 1 to N"),
        ("solve f --format packed --cubes", "--format bits"),
        (f"solve {EXAMPLE} -o no/such/folder", "cannot write no/such/folder"),
        (f"solve {EXAMPLE} -o examples", "cannot write examples"),
        (f"solve {EXAMPLE} -o folder/", "not the name of a file"),
        ("results 3f9c2a71d0be --count --limit 1", "no cubes or parts"),
        ("sample missing.cnf", "missing.cnf"),
    ],
)
def test_a_mistake_gets_exit_2_and_its_cause(line, message, capfd, monkeypatch):
    monkeypatch.setenv("COLUMNS", "200")
    try:
        code = run(line.split())
    except SystemExit as stop:
        code = stop.code
    out, err = capfd.readouterr()
    assert (code, out) == (2, "")
    assert message in err


@pytest.mark.parametrize("name", ["solve", "count", "sample", "marginals", "export"])
def test_a_small_job_loads_nothing_slow(name):
    command = [sys.executable, "-X", "importtime", "-m", "cofactor", name, EXAMPLE]
    log = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    loaded = {line.rpartition("|")[2].strip() for line in log.splitlines()}
    assert "cofactor.kernel.graph" in loaded
    assert not loaded & {"asyncio", "numpy", "pydantic", "pysat", "redis", "rich", "rq", "typer"}
