"""Weighted counts: the competition's tracks, what weights cost, and a new weighting of a graph."""

import re
import sys
import tempfile
import time
from dataclasses import replace
from decimal import Context, Decimal
from fractions import Fraction
from functools import partial
from pathlib import Path

import cofactor
from cofactor.common.tasks import FAST
from cofactor.common.weights.weighting import Weighting
from cofactor.formats.input.load import load
from cofactor.kernel import search

from .cases import write_clean
from .competition import rows_of, tabulate
from .measure import COFACTOR, require, run
from .report import Table, verdict
from .results import OURS, PEERS, Results

TRACKS = ["wmc", "pwmc"]


def write_weighted(formula, path):
    write_clean(formula, path)
    with path.open("a") as file:
        for v, pair in formula.weights.items():
            for literal, weight in zip((v, -v), pair, strict=True):
                digits = Context(prec=100).divide(weight.numerator, weight.denominator)
                file.write(f"c p weight {literal} {digits:f} 0\n")


def attempt(bench, tool, row):
    """The seconds, and the weighted count as text unless the tool gave none in time."""
    path = bench.competition / row["file"]
    with tempfile.NamedTemporaryFile(suffix=".cnf", dir=bench.scratch) as clean:
        command = [COFACTOR, "count", path, "--workers", 1]
        if tool != OURS:
            write_weighted(load(path), Path(clean.name))
            script = Path(__file__).with_name("weighted_peers.py")
            command = [sys.executable, script, tool, clean.name]
        result = run(command, bench.limit)
    found = re.search(r"(?:\A|count: )(\d[-+\d.eE]*)\n\Z", result.output)
    return result.seconds, found[1] if found and not result.timed_out else None


def agrees(text, log10):
    found, wanted = Decimal(text).log10(), Decimal(log10)
    return found == wanted or abs(found - wanted) < Decimal("1e-6")


def times_on(row, found):
    """Each tool's seconds, or a word for why it has none. A float that ran out is not wrong."""
    ours = found[OURS][1]
    truth = row["log10"] or (ours and Decimal(ours).log10())
    if ours and not agrees(ours, truth):
        truth = Decimal(ours).log10()
        theirs = [found[peer][1] for peer in PEERS if peer in found]
        backers = sum(agrees(text, truth) for text in theirs if text)
        require(backers >= 2, f"{row['file']}: not {row['log10']}: {found}")

    def cell(seconds, text):
        is_unchecked = text and (not truth or (not Decimal(text) and Decimal(truth) < -307))
        return "-" if not text else seconds if is_unchecked or agrees(text, truth) else "wrong"

    return {tool: cell(*result) for tool, result in found.items()}


def count_tracks(bench):
    if not (rows := rows_of(bench, *TRACKS)):
        return
    results = Results(bench.plots / "weighted.jsonl", bench)
    results.fill(rows, partial(attempt, bench))
    for track in TRACKS:
        if totals := tabulate(f"Track {track}", rows_of(bench, track), bench, results, times_on):
            lead = totals[0][OURS] / max(1, totals[0]["best peer"])
            verdict("Files finished, to the peers' together", lead, at_least=1)


def search_seconds(formula, weights, limit):
    """Of the processor, or None. Without these steps, weights do not change the plan."""
    settings = search.Settings()
    settings.count_only, settings.strategy = True, search.Strategy.CHECKED
    settings.tune(elimination=0, definitions=0)
    plan = search.make_plan(
        formula.variables, formula.literals, formula.projection, settings, limit, weights=weights
    )
    began, engine = time.process_time(), search.Search(plan, settings)
    engine.start(b"")
    return time.process_time() - began if engine.run(limit) else None


def overhead(bench):
    """On the files whose unweighted search takes from 0.05 s to a quarter of the limit."""
    if not (rows := rows_of(bench, *TRACKS)):
        return
    table, ratios = Table("The same plan: seconds", ["File", "plain", "weighted", "ratio"]), []
    for row in rows:
        formula = load(bench.competition / row["file"])
        if (plain := search_seconds(formula, None, bench.limit / 4) or 0) >= 0.05:
            weighted = search_seconds(formula, Weighting(formula).at(FAST), bench.limit)
            ratios.append((weighted or bench.limit) / plain)
            table.add(Path(row["file"]).name.partition(".")[0], plain, weighted, ratios[-1])
    print()
    verdict("The worst ratio", max(ratios, default=0.0), at_most=1.5)


def reweighting(bench):
    """A ring of clauses, whose graph grows in step with its variables."""
    table, rates = Table("A new weighting", ["Variables", "KiB", "ms", "ns a byte"]), []
    for size in (2000, 8000, 32_000):
        clauses = [[v, -(v % size + 1), (v + 1) % size + 1] for v in range(1, size + 1)]
        found, pieces = cofactor.solve(clauses, workers=1), []
        dag = found._segments[0]
        dag.encode(lambda nodes, leaves, _, into=pieces: into.append(len(nodes + leaves)), 1 << 20)
        pairs = {v: (Fraction(v, size + 1), Fraction(1, 3)) for v in found.variables}
        weights = Weighting(replace(found._formula, weights=pairs)).at(FAST)
        began = time.process_time()
        dag.weight(weights)
        seconds = time.process_time() - began
        rates.append(1e9 * seconds / sum(pieces))
        table.add(size, sum(pieces) >> 10, 1e3 * seconds, rates[-1])
    print()
    verdict(
        "Time for a byte, of the largest graph to the smallest", rates[-1] / rates[0], at_most=2
    )
