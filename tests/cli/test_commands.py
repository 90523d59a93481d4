"""The commands that give answers, as processes, against brute force."""

import bz2
import csv
import gzip
import json
import lzma
import math
import random
from collections import Counter
from itertools import product

import pytest

from cofactor.formats.input.load import load
from support.nnf import nnf_solutions
from support.oracle import blocking_clauses, brute_force, formula_of
from support.processes import cofactor, rows
from support.puzzles import write_cnf

MANY_TASKS = ["--n0", "2", "--task-budget", "2"]
BICYCLE, UNSATISFIABLE = "examples/bicycle.cnf", "tests/cases/24b-unsat.cnf"


@pytest.fixture(scope="module", params=[None, (1, 2, 4, 5, 7, 8, 11, 12)], ids=["all", "projected"])
def problem(request, tmp_path_factory):
    """The arguments that name it, and its sorted solutions."""
    rng = random.Random(5)
    clauses = [[rng.choice([v, -v]) for v in rng.sample(range(1, 12), 3)] for _ in range(20)]
    formula = formula_of(12, clauses, request.param)
    arguments = [write_cnf(formula, tmp_path_factory.mktemp("problem") / "f.cnf")]
    if request.param:
        arguments += ["--project", ",".join(map(str, request.param))]
    return arguments, sorted(brute_force(formula))


def expanded(cubes, variables):
    values = ({abs(literal): [literal] for literal in cube} for cube in cubes)
    return sorted(row for v in values for row in product(*(v.get(x, [x, -x]) for x in variables)))


def check_every_question(listing, asking, expected):
    """`listing` is a command that lists, and `asking` the arguments of the other commands."""
    variables = list(map(abs, expected[0]))
    assert expanded(rows(cofactor(*listing, "--cubes").stdout), variables) == expected

    listed = rows(cofactor(*listing, "--offset", 0).stdout)
    assert sorted(listed) == expected
    shards = [rows(cofactor(*listing, "--shard", f"{i}/3").stdout) for i in (1, 2, 3)]
    assert [row for shard in shards for row in shard] == listed
    assert max(map(len, shards)) - min(map(len, shards)) <= 1
    assert rows(cofactor(*listing, "--offset", 17, "--limit", 9).stdout) == listed[17:26]

    kept = [row for row in expected if {1, -4} <= set(row)]
    true = Counter(literal for row in kept for literal in row)
    table = cofactor("marginals", *asking, "--assume", "1,-4", "--format", "csv").stdout
    found = {int(r["variable"]): int(r["solutions"]) for r in csv.DictReader(table.splitlines())}
    assert found == {v: true[v] for v in variables}

    assert nnf_solutions(cofactor("export", *asking).stdout, variables) == expected
    drawn = [cofactor("sample", *asking, "-n", 5000, "--seed", 3).stdout for _ in range(2)]
    assert drawn[0] == drawn[1]
    assert sorted(set(rows(drawn[0]))) == expected


def test_a_file_in_one_task(problem):
    arguments, expected = problem
    check_every_question(["solve", *arguments], arguments, expected)
    output = cofactor("solve", *arguments)
    assert sorted(rows(output.stdout)) == expected
    assert output.stdout.endswith(f"0\ns SATISFIABLE\nc s exact arb int {len(expected)}\n")
    assert output.stderr == ""


def test_a_file_in_many_tasks(problem):
    arguments, expected = problem
    search = [*arguments, *MANY_TASKS, "--workers", 2]
    assert sorted(rows(cofactor("solve", *search).stdout)) == expected
    cubes = rows(cofactor("solve", *search, "--cubes").stdout)
    assert expanded(cubes, list(map(abs, expected[0]))) == expected
    shards = (rows(cofactor("solve", *search, "--shard", f"{i}/2").stdout) for i in (1, 2))
    assert sorted(row for shard in shards for row in shard) == expected


def test_a_job_of_many_tasks(problem, cluster):
    arguments, expected = problem
    job = cluster.command("submit", *arguments, *MANY_TASKS).stdout.strip()
    early = cluster.command("results", job, code=3).stdout
    assert early.startswith("s UNKNOWN\nc partial: the job is not finished")
    assert "not finished" in cluster.command("sample", job, code=3).stderr

    cluster.start_workers(2)
    assert cluster.command("results", job, "--wait", "--count").stdout == f"{len(expected)}\n"
    assert json.loads(cluster.command("status", job, "--json").stdout)["tasks"]["done"] > 3
    place = [job, "--redis", cluster.url]
    check_every_question(["results", *place], place, expected)


@pytest.mark.parametrize("shown", [[2, 9, 13], [1], [16], [11, 17]])
def test_a_projected_export_has_the_projected_count(shown, tmp_path):
    formula = load(BICYCLE, variables=17, project=shown)
    path = write_cnf(formula, tmp_path / "f.cnf")
    export = cofactor("export", path, "--project", ",".join(map(str, shown)))
    assert f"{17 - len(shown)} hidden variables will read as always false" in export.stderr
    variables = range(1, 18)
    assert nnf_solutions(export.stdout, variables) == sorted(
        tuple(v if v in row else -v for v in variables) for row in blocking_clauses(formula)
    )


def test_a_count_only_job_says_what_it_lacks(cluster):
    job = cluster.command("submit", BICYCLE, "--count-only").stdout.strip()
    assert "add --count" in cluster.command("results", job, code=2).stderr
    assert "only its count" in cluster.command("marginals", job, code=2).stderr


def test_partial_is_said_only_when_solutions_are_left_out():
    seven = "tests/cases/17-limit.cnf"
    for limit, partial in [(0, True), (6, True), (7, False), (8, False)]:
        output = cofactor("solve", seven, "--limit", limit).stdout
        assert len(set(rows(output))) == min(limit, 7)
        assert "s SATISFIABLE\nc s exact arb int 7\n" in output
        assert ("c partial: " in output) == partial
    assert cofactor("solve", seven, "--offset", 99, "--format", "bits").stdout == ""


def test_an_offset_jumps_over_an_astronomical_list():
    total = 2**70 - 1
    output = cofactor("solve", "tests/cases/07-big.cnf", "--offset", total - 3).stdout
    assert len(set(rows(output))) == 3


def test_no_solution_is_an_answer():
    ending = "s UNSATISFIABLE\nc s exact arb int 0\n"
    assert cofactor("solve", UNSATISFIABLE).stdout == ending
    assert cofactor("sample", UNSATISFIABLE).stdout == ending
    assert cofactor("export", UNSATISFIABLE).stdout == "o 1 0\nf 2 0\n1 2 0\n"
    assert "always" not in cofactor("marginals", UNSATISFIABLE).stdout
    assert "c s log10-estimate -inf\n" in cofactor("count", UNSATISFIABLE, "--format", "mc").stdout


@pytest.mark.parametrize("command", ["solve", "count"])
def test_sat_exit_codes(command):
    assert cofactor(command, BICYCLE, "--sat-exit-codes", code=10).stdout
    assert cofactor(command, UNSATISFIABLE, "--sat-exit-codes", code=20).stdout


def test_the_competition_format_at_5000_digits():
    output = cofactor("count", "-", "--format", "mc", input="p cnf 17000 0\n").stdout
    verdict, kind, estimate, exact = output.splitlines()
    assert (verdict, kind) == ("s SATISFIABLE", "c s type mc")
    assert float(estimate.split()[-1]) == pytest.approx(17000 * math.log10(2))
    digits = exact.removeprefix("c s exact arb int ")
    assert int(digits[:2000]) * 10 ** (len(digits) - 2000) + int(digits[2000:]) == 2**17000
    assert "type pmc" in cofactor("count", BICYCLE, "--project", 1, "--format", "mc").stdout


@pytest.mark.parametrize(("ending", "module"), [("gz", gzip), ("xz", lzma), ("bz2", bz2)])
def test_a_file_is_compressed_by_its_ending(ending, module, tmp_path):
    path = tmp_path / f"out.txt.{ending}"
    assert cofactor("solve", BICYCLE, "-o", path).stdout == ""
    assert module.decompress(path.read_bytes()).decode() == cofactor("solve", BICYCLE).stdout
    assert list(tmp_path.iterdir()) == [path]


def test_an_output_keeps_its_link_and_its_mode(tmp_path):
    target, link = tmp_path / "target", tmp_path / "link"
    target.touch(0o600)
    link.symlink_to(target)
    cofactor("count", BICYCLE, "-o", link)
    assert (target.read_text(), target.stat().st_mode & 0o777) == ("58\n", 0o600)


def test_marginals_mark_the_core_and_the_dead_options():
    lines = cofactor("marginals", BICYCLE).stdout.splitlines()
    marked = [" ".join(line.split()[3:]) for line in lines if "always" in line]
    assert marked == ["always true Bicycle", "always false Tow bar"]
    last = cofactor("marginals", BICYCLE, "--format", "jsonl").stdout.splitlines()[-1]
    dead = {"variable": 16, "name": "Tow bar", "solutions": "0", "share": 0, "always": False}
    assert json.loads(last) == dead


def test_an_n0_that_is_lowered_is_told():
    lowered = cofactor("count", BICYCLE, "--n0", 30)
    assert "warning: n0 is 24, the most that the native engine takes, not 30" in lowered.stderr
    kept = cofactor("count", BICYCLE, "--n0", 24)
    assert (kept.stdout, kept.stderr) == (lowered.stdout, "")
