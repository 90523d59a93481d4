"""Pairwise covers of feature models, against published sizes. Each is checked with python-sat."""

import csv
import re
import time

from cofactor.formats.input.load import load

from .coverage import check_cover
from .measure import COFACTOR, peak_megabytes, require
from .report import Table, verdict


def feature_models(folder):
    """Those whose `answer` in manifest.tsv has the published sizes, and any of Linux."""
    if not folder or not (folder / "manifest.tsv").exists():
        return
    with (folder / "manifest.tsv").open(newline="") as manifest:
        for row in csv.DictReader(manifest, delimiter="\t"):
            if sizes := re.match(r"pairwise: (\d+) rows before .*, (\d+)", row.get("answer", "")):
                yield folder / row["file"], int(sizes[1]), int(sizes[2])
            elif row["file"].startswith("linux"):
                yield folder / row["file"], "", ""


def pairwise(bench):
    columns = ["Model", "Variables", "Pairs", "Rows", "Before SampLNS", "SampLNS", "Seconds", "MB"]
    table, verdicts = Table("Pairwise covers", columns), []
    for path, before, best in feature_models(bench.folder):
        name, output = path.name.partition(".cnf")[0], bench.scratch / "cover.txt"
        began = time.perf_counter()
        megabytes = peak_megabytes([COFACTOR, "cover", path, "-t", 2, "-o", output])
        seconds = time.perf_counter() - began
        lines = (line.split() for line in output.read_text().splitlines())
        rows = [list(map(int, words[1:-1])) for words in lines if words[0] == "v"]
        require(rows, f"{name}: no rows")
        formula = load(path)
        pairs = check_cover(formula, rows, 2)
        table.add(name, formula.variables, pairs, len(rows), before, best, seconds, megabytes)
        verdicts.append((f"{name}, seconds", seconds, 60 if before else 600))
        if before:
            verdicts.append((f"{name}, rows", len(rows), before))
        else:
            verdicts.append((f"{name}, MB", megabytes, 2000))
    print()
    for what, value, most in verdicts:
        verdict(what, value, at_most=most)
