"""Minimal solutions against clasp, `analyze` against ddnnife, and `diff`, `why` and `where`."""

import json
import random
import sys
import time
from itertools import groupby, pairwise
from pathlib import Path
from statistics import geometric_mean

import cofactor

from .families import grid_edges
from .measure import COFACTOR, best_of, require, run
from .report import Table, verdict

DOM_REC = ["clasp", "--heuristic=Domain", "--dom-mod=5,16", "--enum-mode=domRec"]
MINIMAL = ["automotive01", "axTLS", "flat125-1", "2bitmax_6", "logistics.a", "blasted_case47"]
LISTED = 200_000
PRODUCT_LINES = ["BusyBox", "FinancialServices01", "automotive2"]
VERSIONS = 4
"""Of each product line, so many pairs of successive versions are compared."""


def minimal(bench):
    """Both list up to LISTED solutions. clasp slows down as it goes, so a cut-off flatters it."""
    public = [(c.name, c.clean_path) for c in bench.cases if c.name.startswith(tuple(MINIMAL))]
    columns = ["File", "Listed", "Seconds", "clasp listed", "Seconds", "Ratio of the rates"]
    table, ratios = Table("Minimal solutions", columns), []
    for name, path in [*public, *_generated(bench.scratch)]:
        command = [COFACTOR, "solve", path, "--minimal", "--no-project", "--workers", 1]
        ours = run([*command, "--limit", LISTED], bench.limit, _rows)
        theirs = run([*DOM_REC, path, "-n", LISTED], bench.limit, _rows)
        is_cut = ours.timed_out or theirs.timed_out
        require(is_cut or ours.output == theirs.output, f"{name}: the counts differ")
        ratios.append(max(1, ours.output) / ours.seconds * theirs.seconds / max(1, theirs.output))
        table.add(name, ours.output, ours.seconds, theirs.output, theirs.seconds, ratios[-1])
    print()
    verdict("Rate, to clasp's, at worst", min(ratios), at_least=1)
    verdict("Rate, to clasp's, in the geometric mean", geometric_mean(ratios), at_least=10)


def analyze(bench):
    """Both as whole processes, and as calls: the small models take less than Python's start."""
    columns = ["Model", "Cofactor", "d4 and ddnnife", "Cofactor's calls", "Their calls"]
    table, whole, calls = Table("Core, dead and atomic sets, in ms", columns), [], []
    for case in (case for case in bench.cases if case.path.parent.name == "feature-model"):
        ours = best_of(3, [COFACTOR, "analyze", case.clean_path, "--json", "--workers", 1])
        theirs = best_of(
            3, [sys.executable, Path(__file__).with_name("ddnnife_peer.py"), case.clean_path]
        )
        mine, other = json.loads(ours.output), json.loads(theirs.output.splitlines()[-1])
        require(all(mine[key] == other[key] for key in mine), f"{case.name}: the answers differ")
        seconds = min(_timed(_analyzed, case.clean_path)[0] for _ in range(3))
        table.add(
            case.name,
            *(1000 * s for s in (ours.seconds, theirs.seconds, seconds, other["seconds"])),
        )
        whole.append(ours.seconds / theirs.seconds)
        calls.append(seconds / other["seconds"])
    print()
    if whole:
        verdict("Time of the process, to ddnnife's, at worst", max(whole), at_most=1)
        verdict("Time of the calls, to ddnnife's, at worst", max(calls), at_most=1)


def diff(bench):
    """The versions of a product line are the files of one folder, in the order of their names."""
    paths = (
        sorted(p for p in bench.models.rglob("*") if p.suffix in (".dimacs", ".uvl"))
        if bench.models
        else []
    )
    lines = groupby((p for p in paths if p.parent.name in PRODUCT_LINES), lambda p: p.parent)
    table, worst = Table("Successive versions, in seconds", ["New", "Two counts", "diff"]), 0.0
    for _, versions in lines:
        pairs = list(pairwise(versions))
        for old, new in pairs[:: max(1, -(-len(pairs) // VERSIONS))]:
            counts = [run([COFACTOR, "count", path, "--workers", 1]) for path in (old, new)]
            ours, both = (
                run([COFACTOR, "diff", old, new, "--workers", 1]),
                sum(c.seconds for c in counts),
            )
            removed, added, kept = map(int, ours.output.split()[1::2])
            require(
                [removed + kept, added + kept] == [int(c.output) for c in counts], f"{new}: wrong"
            )
            table.add(f"{new.parent.name} {new.name}"[:48], both, ours.seconds)
            worst = max(worst, ours.seconds / (3 * both + 1))
    print()
    verdict("diff, to 3 times the counts plus 1 s, at worst", worst, at_most=1)


def why(bench):
    for case in (case for case in bench.cases if case.name.startswith("automotive01")):
        count = best_of(3, [COFACTOR, "count", case.path]).seconds
        dead = [-x for x in cofactor.solve(case.path).backbone() if x < 0]
        runs = [run([COFACTOR, "why", case.path, f"!#{v}"]) for v in dead[:: len(dead) // 8]]
        require(all(one.code == 0 and one.output for one in runs), f"{case.name}: no reason")
        slowest = max(one.seconds for one in runs)
        Table("Dead features, in seconds", ["Model", "count", "why, at worst"]).add(
            case.name, count, slowest
        )
        print()
        verdict("why, to the count plus 1 s", slowest / (count + 1), at_most=1)


def where(bench):
    """Each time includes the count."""
    table, worst = Table("One clause more, in seconds", ["File", "New search", "where"]), 0.0
    for case in bench.cases:
        try:
            seconds, found = _timed(cofactor.solve, case.path, workers=1, timeout=bench.limit)
        except cofactor.IncompleteError:
            continue
        if seconds < 1 or not found:
            continue
        clause = "#{} | !#{} | #{}".format(*random.Random(0).sample(found.variables, 3))
        new, count = _timed(lambda: cofactor.solve(case.path, where=clause, workers=1).count)  # noqa: B023
        ours, same = _timed(lambda: found.where(clause).count)  # noqa: B023
        require(count == same, f"{case.name}: the counts differ")
        table.add(case.name, new, ours)
        worst = max(worst, ours / new if new > 1 else 0)
    print()
    verdict("where, to a new search, at worst", worst, at_most=0.1)


def _analyzed(path):
    found = cofactor.solve(path, workers=1)
    return found.count, found.backbone(), found.atomic_sets()


def _timed(function, *arguments, **keywords):
    began = time.process_time()
    result = function(*arguments, **keywords)
    return time.process_time() - began, result


def _rows(stream):
    """In both outputs, only the last line of a solution ends in a 0."""
    rows, tail = 0, b""
    while block := stream.read(1 << 20):
        rows, tail = rows + (tail + block).count(b" 0\n"), block[-2:]
    return rows


def _generated(folder):
    rng = random.Random(1)

    def chosen(variables, size, signs=(1,)):
        return [v * rng.choice(signs) for v in rng.sample(range(1, variables + 1), size)]

    cells = {}
    formulas = {
        "vertex covers, 7 x 7 grid": [
            [cells.setdefault(cell, len(cells) + 1) for cell in edge] for edge in grid_edges(7)
        ],
        "hitting sets, 40 x 60": [chosen(40, 4) for _ in range(60)],
        "3-SAT, 60 x 90": [chosen(60, 3, (1, -1)) for _ in range(90)],
        "3-SAT, 100 x 250": [chosen(100, 3, (1, -1)) for _ in range(250)],
    }
    for number, (name, clauses) in enumerate(formulas.items()):
        (path := folder / f"minimal-{number}.cnf").write_text(cofactor.convert(clauses))
        yield name, path
