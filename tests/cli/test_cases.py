"""Each row of the tables in tests/cases, and formulas of awkward sizes, through the command."""

import csv
import re
import shlex
from decimal import Decimal
from pathlib import Path

import pytest

from cofactor.formats.input.load import load
from support.oracle import blocking_clauses, formula_of
from support.processes import cofactor, rows
from support.puzzles import satisfies, write_cnf

CASES = Path(__file__).parents[1] / "cases"
EXPECTED = list(csv.DictReader((CASES / "expected.tsv").read_text().splitlines(), delimiter="\t"))
COMMANDS = [
    case
    for name in ("commands.tsv", "reading.tsv", "models.tsv", "questions.tsv")
    for case in csv.DictReader((CASES / name).read_text().splitlines(), delimiter="\t")
]
LISTED = 100
"""Of a longer list only so many solutions are checked."""


def each(cases):
    return pytest.mark.parametrize("case", list(cases), ids=lambda case: case["file"])


@each(case for case in EXPECTED if not case["count"])
def test_a_refusal_is_one_line_with_its_place(case):
    result = cofactor("count", CASES / case["file"], code=2)
    assert result.stdout == ""
    assert re.fullmatch(rf"cofactor: error: .*{case['file']}:\d+: .+\n", result.stderr)


@each(case for case in EXPECTED if case["count"])
@pytest.mark.filterwarnings("ignore::cofactor.InputWarning")
def test_the_count_and_the_solutions(case):
    path, count = CASES / case["file"], int(case["count"])
    result = cofactor("count", path)
    assert result.stdout == f"{count}\n"
    said = r"cofactor: warning: .+\n" * bool(case["also"]) + r"cofactor: note: .+why.+\n" * (
        not count
    )
    assert re.fullmatch(said, result.stderr)

    formula, found = load(path), rows(cofactor("solve", path, "--limit", LISTED).stdout)
    assert len(found) == len(set(found)) == min(count, LISTED)
    if count <= LISTED:
        assert set(found) == blocking_clauses(formula)
    else:
        assert all(satisfies(formula, row) for row in found)


@pytest.mark.parametrize("case", COMMANDS, ids=lambda case: case["arguments"])
def test_a_command(case, monkeypatch):
    monkeypatch.chdir(CASES)
    code = re.fullmatch(r"exit (\d+)", case["also"])
    result = cofactor(*shlex.split(case["arguments"]), code=int(code[1]) if code else 0)
    lines = [" ".join(line.split()) for line in result.stdout.splitlines()]
    if "--names" in case["arguments"] and "csv" in case["arguments"]:  # Blanks are in quotes.
        lines = list(map(",".join, csv.reader(lines)))
    assert " / ".join(lines) == case["prints"]
    assert ("warning" in result.stderr) == case["also"].startswith("a warning")


@pytest.mark.parametrize(
    ("variables", "clauses", "count"),
    [
        pytest.param(50_001, [[-v, v + 1] for v in range(1, 50_001)], 50_002, id="a long chain"),
        pytest.param(3000, [range(1, 3001)], 2**3000 - 1, id="a long clause"),
        pytest.param(
            21_000, [[v, v + 1] for v in range(1, 21_000, 2)], 3**10_500, id="a long count"
        ),
    ],
)
def test_awkward_sizes(variables, clauses, count, tmp_path):
    formula = formula_of(variables, clauses)
    path = write_cnf(formula, tmp_path / "f.cnf")
    assert cofactor("count", path).stdout == f"{Decimal(count)}\n"

    last = rows(cofactor("solve", path, "--offset", Decimal(count - 3)).stdout)
    assert len(last) == len(set(last)) == 3
    assert all(len(row) == variables and satisfies(formula, row) for row in last)
