"""Every question of every kind of source, from Python and from the command line.

Each answer is compared with brute force, and so with all the others.
"""

import json
import pickle
from contextlib import closing
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction as F
from itertools import combinations, product
from typing import NamedTuple

import pytest
from pysat.formula import CNF

import cofactor
from cofactor.formats.input.load import load
from support.cluster import Cluster
from support.nnf import nnf_solutions
from support.oracle import brute_force, formula_of
from support.processes import cofactor as command
from support.processes import rows
from support.puzzles import write_cnf
from support.servers import RedisServer
from support.weights import rounded, total_weight, weight_of

CLAUSES = [[1, 2, -3], [-1, 4], [3, 5, 6], [-2, -5, 7], [-4, -6, -7]]
WEIGHTS = {1: F(3, 10), 2: F(1, 7), 3: F(4, 5), 4: F(5, 11)}
WEIGHTED = replace(formula_of(7, CLAUSES), weights={v: (w, 1 - w) for v, w in WEIGHTS.items()})
COSTS = {1: 8, 2: -4, 3: 2, 4: 1}

# A stored graph answers the first two as it is. For the third its formula is searched again.
PROBLEMS = {
    "whole": ({}, formula_of(7, CLAUSES)),
    "assumed": ({"assume": "-6,7"}, formula_of(7, [*CLAUSES, [-6], [7]])),
    "projected": (
        {"project": "1-4", "assume": "5"},
        formula_of(7, [*CLAUSES, [5]], projection=range(1, 5)),
    ),
}
NAMED = ["file", "saved graph", "archive", "job id"]
OBJECTS = ["clauses", "pysat", "Solutions", "pickle", "Job"]


class Python(NamedTuple):
    source: object
    problem: dict

    def ask(self, function, *arguments, **more):
        return function(self.source, *arguments, **self.problem, **more)

    def count(self):
        return self.ask(cofactor.count)

    def weight(self):
        return self.ask(cofactor.weighted_count, WEIGHTS)

    def solutions(self):
        return self.ask(cofactor.stream)

    def cubes(self):
        return self.ask(cofactor.stream, cubes=True)

    def samples(self, size):
        return self.ask(cofactor.solve).sample(size, distinct=True)

    def marginals(self):
        return self.ask(cofactor.solve).marginals()

    def probabilities(self):
        return self.ask(cofactor.solve).marginals(WEIGHTS, digits=12)

    def heaviest(self):
        return self.ask(cofactor.solve).best(999, weights=WEIGHTS)

    def cheapest(self):
        return self.ask(cofactor.solve).best(999, costs=COSTS)

    def cover(self):
        return self.ask(cofactor.cover)

    def convert(self):
        return self.ask(cofactor.convert)

    def minimal(self):
        return self.ask(cofactor.stream, minimal=True)

    def backbone(self):
        return self.ask(cofactor.solve).backbone()

    def reasons(self, claim):
        return [reason.text for reason in self.ask(cofactor.why, claim)]

    def removed(self, path):
        return self.ask(cofactor.solve) - cofactor.solve(path, **self.problem)

    def export(self, path):
        self.ask(cofactor.solve).export(path)

    def save(self, path):
        self.ask(cofactor.solve).save(path)


class Command(NamedTuple):
    source: object
    problem: dict
    folder: object

    def ask(self, name, *arguments):
        options = [f"--{name}={value}" for name, value in self.problem.items()]
        return command(name, self.source, *options, *arguments).stdout

    def records(self, *arguments):
        return list(map(json.loads, self.ask(*arguments, "--format", "jsonl").splitlines()))

    def table(self, values):
        (path := self.folder / "table.csv").write_text(
            "".join(f"{v},{values[v]}\n" for v in values)
        )
        return path

    def count(self):
        return int(self.ask("count"))

    def weight(self):
        return F(self.ask("count", "--exact", "--weights", self.table(WEIGHTS)))

    def solutions(self):
        return rows(self.ask("solve"))

    def cubes(self):
        return rows(self.ask("solve", "--cubes"))

    def samples(self, size):
        return rows(self.ask("sample", "-n", size, "--distinct"))

    def marginals(self):
        return {line["variable"]: int(line["solutions"]) for line in self.records("marginals")}

    def probabilities(self):
        lines = self.records("marginals", "--weights", self.table(WEIGHTS), "--digits", 12)
        return {line["variable"]: Decimal(line["probability"]) for line in lines}

    def heaviest(self):
        lines = self.records("best", "-n", 999, "--exact", "--weights", self.table(WEIGHTS))
        return [(line["solution"], F(line["weight"])) for line in lines]

    def cheapest(self):
        lines = self.records("best", "-n", 999, "--costs", self.table(COSTS))
        return [(line["solution"], F(line["cost"])) for line in lines]

    def cover(self):
        return rows(self.ask("cover"))

    def convert(self):
        return self.ask("convert")

    def minimal(self):
        return rows(self.ask("solve", "--minimal"))

    def backbone(self):
        found = json.loads(self.ask("analyze", "--json"))
        return sorted([*found["always"], *(-v for v in found["never"])], key=abs)

    def reasons(self, claim):
        return [line.rpartition(": ")[2] for line in self.ask("why", claim).splitlines()]

    def removed(self, path):
        return rows(self.ask("diff", path, "--removed"))

    def export(self, path):
        self.ask("export", "-o", path)

    def save(self, path):
        self.ask("save", "-o", path)


@pytest.fixture(scope="module")
def world(tmp_path_factory):
    """The one formula as each kind of source, and the server that has its job."""
    folder = tmp_path_factory.mktemp("sources")
    with closing(RedisServer()) as server, Cluster(server, folder) as cluster:
        cluster.start_workers()
        job = cluster.submit(CLAUSES, n0=2, task_budget=2, archive=folder / "archive")
        found = cluster.run(job.results())
        found.save(folder / "saved.cofactor")
        sources = {
            "file": write_cnf(formula_of(7, CLAUSES), folder / "formula.cnf"),
            "saved graph": folder / "saved.cofactor",
            "archive": folder / "archive" / job.id,
            "job id": job.id,
            "clauses": CLAUSES,
            "pysat": CNF(from_clauses=CLAUSES),
            "Solutions": found,
            "pickle": pickle.loads(pickle.dumps(found)),
            "Job": job,
        }
        yield sources, cluster.url


def in_order(found):
    return sorted(map(tuple, found))


def pairs(found):
    return {pair for row in found for pair in combinations(row, 2)}


def check_ranking(ranked, truth, value, descending):
    assert sorted((tuple(row), v) for row, v in ranked) == [(row, value(row)) for row in truth]
    assert [v for _, v in ranked] == sorted(map(value, truth), reverse=descending)


def check_every_question(asker, formula, folder):
    truth, shown = in_order(brute_force(formula)), formula.shown
    total = total_weight(WEIGHTED, truth)
    having = {v: [row for row in truth if v in row] for v in shown}

    assert asker.count() == len(truth) > 4
    assert asker.weight() == total
    assert in_order(asker.solutions()) == in_order(asker.samples(len(truth))) == truth
    sides = ([{v, -v} & set(cube) or {v, -v} for v in shown] for cube in asker.cubes())
    assert in_order(row for choices in sides for row in product(*choices)) == truth
    assert asker.marginals() == {v: len(having[v]) for v in shown}
    assert asker.probabilities() == {
        v: rounded(total_weight(WEIGHTED, having[v]) / total, 12) for v in shown
    }
    check_ranking(asker.heaviest(), truth, lambda row: weight_of(WEIGHTED, row), True)
    check_ranking(asker.cheapest(), truth, lambda row: sum(COSTS.get(x, 0) for x in row), False)
    cover = in_order(asker.cover())
    assert set(cover) <= set(truth) and pairs(cover) == pairs(truth)
    assert in_order(brute_force(load(asker.convert()))) == truth
    true = {row: {x for x in row if x > 0} for row in truth}
    assert in_order(asker.minimal()) == [
        a for a in truth if not any(true[b] < true[a] for b in truth)
    ]
    assert asker.backbone() == sorted(set(truth[0]).intersection(*truth), key=abs)
    assert asker.reasons("#1 => #4") == ["!#1 | #4"]
    stricter = write_cnf(formula_of(7, [*CLAUSES, [1]]), folder / "stricter.cnf")
    assert in_order(asker.removed(stricter)) == [row for row in truth if -1 in row]
    asker.export(folder / "graph.nnf")
    exported = nnf_solutions((folder / "graph.nnf").read_text(), range(1, 8))
    assert in_order(row[: len(shown)] for row in exported) == truth
    asker.save(folder / "again.cofactor")
    assert in_order(cofactor.load(folder / "again.cofactor")) == truth


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize("kind", [*NAMED, *OBJECTS])
def test_python(world, kind, problem, tmp_path):
    (sources, url), (keywords, formula) = world, PROBLEMS[problem]
    with pytest.MonkeyPatch.context() as patch:
        if kind == "job id":
            patch.setenv("COFACTOR_REDIS_URL", url)
        check_every_question(Python(sources[kind], keywords), formula, tmp_path)


@pytest.mark.parametrize(
    ("kind", "problem"),
    [*((kind, "assumed") for kind in NAMED), ("job id", "whole"), ("saved graph", "projected")],
)
def test_commands(world, kind, problem, tmp_path):
    (sources, url), (options, formula) = world, PROBLEMS[problem]
    options = options | ({"redis": url} if kind == "job id" else {})
    asker = Command(sources[kind], options, tmp_path)
    check_every_question(asker, formula, tmp_path)
    (listed := tmp_path / "list").write_text(asker.ask("solve"))
    assert asker.ask("verify", listed).startswith(f"right: {len(brute_force(formula))} solutions")


@pytest.mark.parametrize("kind", ["saved graph", "archive", "job id"])
def test_a_command_says_when_it_searches_again(world, kind):
    sources, url = world
    for option, searches in [("--assume=1", False), ("--no-helpers", False), ("--project=1", True)]:
        said = command("count", sources[kind], option, "--redis", url).stderr
        assert ("searching again" in said) == searches
