"""Runs the examples of the manual, each page in a scratch folder with a copy of examples/.

In a `console` block, a line `$ command` is followed by all that it prints, to stdout or stderr.
The commands of a block share one shell.
The `pycon` blocks of a page are one doctest. In both, `...` stands for what varies.
"""

import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")])
FENCED = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)


def blocks(page, language):
    """Each block's text, after the number of its opening line."""
    text = page.read_text()
    return [
        (text.count("\n", 0, block.start(2)), block[2])
        for block in FENCED.finditer(text)
        if block[1] == language
    ]


def each_page_with(language):
    pages = [page for page in PAGES if blocks(page, language)]
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch, home):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    monkeypatch.setenv("COLUMNS", "100")


def printed_by(commands):
    """What each one prints. A zero byte parts them, and leaves `$?` as it was."""
    run = subprocess.run(
        "\n(code=$?; printf '\\000'; exit $code)\n".join(commands),
        shell=True,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        timeout=120,
    )
    return re.sub(r" +$", "", run.stdout, flags=re.MULTILINE).split("\0")


@each_page_with("console")
def test_commands_print_what_is_shown(page):
    for line, block in blocks(page, "console"):
        assert block.startswith("$ "), f"{page.name}:{line}"
        commands, outputs = zip(*COMMAND.findall(block), strict=True)
        for command, shown, printed in zip(commands, outputs, printed_by(commands), strict=True):
            if not doctest.OutputChecker().check_output(shown, printed, doctest.ELLIPSIS):
                assert printed == shown, f"{page.name}:{line}: $ {command}"


@each_page_with("pycon")
def test_python_gives_what_is_shown(page):
    runner, namespace = doctest.DocTestRunner(verbose=False, optionflags=doctest.ELLIPSIS), {}
    for line, block in blocks(page, "pycon"):
        test = doctest.DocTestParser().get_doctest(block, namespace, page.name, str(page), line)
        result = runner.run(test, clear_globs=False)
        assert result.attempted and not result.failed
        namespace = test.globs
