"""Models in their own formats: against their DIMACS, against peers, and against the clock."""

import random
import sys
import time
from collections import Counter
from pathlib import Path

from cofactor.formats.input.load import load

from .measure import COFACTOR, best_of, require, run
from .report import Table, verdict

PEERS = Path(__file__).with_name("peers.py")


def feature_models(bench):
    """A twin has the same path, with `dimacs` in place of each `uvl`."""
    large = bench.scratch / "large.uvl"
    large.write_text(_product_line(18_000))
    began = time.perf_counter()
    load(large)
    reading = time.perf_counter() - began
    run([COFACTOR, "convert", large, "-o", large.with_suffix(".dimacs")])

    table, worst = Table("Feature models, in seconds", ["Model", "UVL", "DIMACS", "Counts"]), 0.0
    for path in [large, *_files(bench, "*.uvl")]:
        twin = Path(*(part.replace("uvl", "dimacs") for part in path.parts))
        if twin.exists():
            ours, theirs = _counted(bench, path), _counted(bench, twin)
            is_same = ours.output == theirs.output or ours.timed_out or theirs.timed_out
            table.add(path.stem[:32], _shown(ours), _shown(theirs), "" if is_same else "differ")
            worst = max(worst, ours.seconds / (1.5 * theirs.seconds + 0.3))
    print()
    verdict("UVL, to 1.5 times its twin plus 0.3 s, at worst", worst, at_most=1)
    verdict("Seconds to read 18,000 features", reading, at_most=2)


def networks(bench):
    if not (paths := _files(bench, "*.bnet")):
        return
    table = Table("Fixed points, in seconds", ["Network", "Cofactor", "AEON", "mpbn"])
    par2, unfinished = Counter(), 0
    for path in paths:
        runs = {"Cofactor": run([COFACTOR, "count", path, "--workers", 1], bench.limit)}
        for peer in ("AEON", "mpbn"):
            runs[peer] = run([sys.executable, PEERS, peer, path], bench.limit)
        ours, theirs = (runs[name].output.split()[-1:] for name in ("Cofactor", "AEON"))
        require(not ours or runs["AEON"].code or ours == theirs, f"{path}: the counts differ")
        for name, one in runs.items():
            par2[name] += 2 * bench.limit if one.code else one.seconds
        unfinished += runs["Cofactor"].code != 0
        table.add(str(path.relative_to(bench.models))[:32], *map(_shown, runs.values()))
    table.add("PAR-2", *map(float, par2.values()))
    print()
    verdict("Networks that do not finish", unfinished, at_most=0)
    ratio = par2.pop("Cofactor") / min(par2.values())
    verdict("PAR-2, to the better peer's", ratio, at_most=0.2)


def circuits(bench):
    if not (paths := _files(bench, "*.aag")):
        return
    table, ratios = Table("Circuits, in seconds", ["Circuit", "AIGER", "Tseitin"]), []
    for path in paths:
        (plain := bench.scratch / "tseitin.cnf").write_text(_tseitin(path))
        ours, theirs = _counted(bench, path), _counted(bench, plain)
        require(ours.code or theirs.code or ours.output == theirs.output, f"{path}: counts differ")
        table.add(path.stem[:32], _shown(ours), _shown(theirs))
        ratios.append(min(ours.seconds, bench.limit) / min(theirs.seconds, bench.limit))
    print()
    verdict("AIGER, to its Tseitin encoding, at worst", max(ratios), at_most=1)


def sums(bench):
    rng = random.Random(1)
    weights = [rng.randint(1, 10_000) for _ in range(40)]
    minutes = [rng.randrange(240, 721, 5) for _ in range(14)]
    cases = {
        "A knapsack of 40": _knapsack(weights),
        "A roster, by person": _roster(minutes, lambda p, s: 14 * p + s + 1),
        "A roster, by shift": _roster(minutes, lambda p, s: 7 * s + p + 1),
    }
    table, seconds = Table("Weighted sums", ["Model", "Seconds"]), []
    for name, (rows, count) in cases.items():
        lines = (
            " ".join(f"+{w} x{v}" for w, v in terms) + f" {bound} ;\n" for terms, bound in rows
        )
        (path := bench.scratch / "sums.opb").write_text("".join(lines))
        result = run([COFACTOR, "count", path, "--workers", 1])
        require(result.output == f"{count}\n", f"{name}: the count is wrong")
        table.add(name, result.seconds)
        seconds.append(result.seconds)
    print()
    verdict("Seconds, at worst", max(seconds), at_most=10)


def _files(bench, pattern):
    return sorted(bench.models.rglob(pattern)) if bench.models else []


def _counted(bench, path):
    command = [COFACTOR, "count", path, "--workers", 1]
    first = run(command, bench.limit)
    return first if first.seconds > 1 else best_of(3, command, limit=bench.limit)


def _shown(result):
    return "over" if result.timed_out else "failed" if result.code else result.seconds


def _product_line(features):
    rng, lines = random.Random(1), ["features", " Root", "  optional"]
    for part in range(features // 10):
        lines += [f"   P{part} {{abstract}}", "    " + rng.choice(["or", "alternative", "[2..4]"])]
        lines += [f'     "F{part} {i}" {{price {rng.randint(1, 99)}}}' for i in range(9)]
    lines.append("constraints")
    for part in rng.sample(range(features // 10 - 1), features // 15):
        lines.append(f' "F{part} 0" & !"F{part} 1" => "F{part + 1} 2" | "F{part + 1} 3"')
    return "\n".join(lines)


def _tseitin(path):
    """A variable and three clauses for each gate, with the inputs shown."""
    (_, *header), *rows = map(str.split, path.read_text(errors="replace").splitlines())
    highest, inputs, latches, outputs, gates = map(int, header[:5])
    shown = [int(row[0]) // 2 for row in rows[: inputs + latches]]
    wires = [
        [(int(word) // 2 or highest + 1) * (-1) ** int(word) for word in row]
        for row in rows[len(shown) : len(shown) + outputs + gates]
    ]
    clauses = [[-(highest + 1)], *wires[:outputs]]
    for gate, a, b in wires[outputs:]:
        clauses += [[-gate, a], [-gate, b], [gate, -a, -b]]
    lines = [["p cnf", highest + 1, len(clauses)], ["c p show", *shown, 0]]
    return "".join(" ".join(map(str, x)) + "\n" for x in [*lines, *([*c, 0] for c in clauses)])


def _knapsack(weights):
    """Its constraints, and its count by dynamic programming."""
    ways = [1] + [0] * (sum(weights) // 2)
    for weight in weights:
        ways[weight:] = map(sum, zip(ways[weight:], ways, strict=False))
    return [([(w, v) for v, w in enumerate(weights, 1)], f"<= {len(ways) - 1}")], sum(ways)


def _roster(minutes, variable):
    """Each shift has one of seven people, who each work from 600 to 1,400 minutes."""
    shifts, people = range(len(minutes)), range(7)
    rows = [([(1, variable(p, s)) for p in people], "= 1") for s in shifts]
    for p in people:
        terms = [(minutes[s], variable(p, s)) for s in shifts]
        rows += [(terms, ">= 600"), (terms, "<= 1400")]
    sets = range(1 << len(minutes))
    fair = [x for x in sets if 600 <= sum(minutes[s] for s in shifts if x >> s & 1) <= 1400]
    ways = Counter([0])
    for _ in people:
        before, ways = ways, Counter()
        for taken, count in before.items():
            for more in fair:
                if not taken & more:
                    ways[taken | more] += count
    return rows, ways[sets[-1]]
