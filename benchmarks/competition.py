"""Counting the files of the Model Counting Competition, with one worker, against three peers."""

import csv
import math
import re
import tempfile
from functools import partial
from pathlib import Path

from cofactor.formats.input.load import load

from .cases import Case, write_clean
from .counting import attempt
from .measure import require
from .report import Table, verdict
from .results import OURS, PEERS, Results

TRACKS = ["mc", "pmc"]
NOT_RUN = "not run"


def rows_of(bench, *tracks):
    """The folder's manifest.tsv gives each `file`, as TRACK/NAME, with its `log10` and `count`."""
    if not bench.competition:
        return []
    with (bench.competition / "manifest.tsv").open(newline="") as manifest:
        rows = csv.DictReader(manifest, delimiter="\t")
        return [row for row in rows if row["file"].partition("/")[0] in tracks]


def is_set_aside(name):
    """A third of the files, by their numbers. Nothing may be tuned on them."""
    return int(re.findall(r"\d+", name)[-1]) % 3 == 0


def attempt_row(bench, tool, row):
    with tempfile.NamedTemporaryFile(suffix=".cnf", dir=bench.scratch) as clean:
        case = Case(row["file"], bench.competition / row["file"], Path(clean.name), None)
        if tool != OURS:
            write_clean(load(case.path), case.clean_path)
        return attempt(tool, case, bench.limit)


def agrees(count, row):
    """With the manifest's exact count, or else with its logarithm."""
    if row["count"]:
        return count == int(row["count"])
    return not row["log10"] or (count > 0 and abs(math.log10(count) - float(row["log10"])) < 1e-4)


def times_on(row, found):
    """Each tool's seconds, or a word for why it has none."""
    right = {count for _, count in found.values() if count is not None and agrees(count, row)}
    ours = found[OURS][1]
    require(ours is None or right == {ours}, f"{row['file']}: the counts differ: {found}")
    return {
        tool: "-" if count is None else seconds if count in right else "wrong"
        for tool, (seconds, count) in found.items()
    }


def tabulate(title, rows, bench, results, cells_of):
    """Returns how many files each tool finished, and its PAR-2; None while runs are missing."""
    tools = [OURS, *PEERS, "best peer"]
    title = f"{title}: seconds, or - for no count within {bench.limit:g} s"
    table = Table(title, ["File", *tools])
    finished = {tool: [] for tool in tools}
    for row in rows:
        found = {tool: result for tool in [OURS, *PEERS] if (result := results.of(tool, row))}
        times = dict.fromkeys([OURS, *PEERS], NOT_RUN) | cells_of(row, found)
        theirs = [times[peer] for peer in PEERS if isinstance(times[peer], float)]
        times["best peer"] = min(theirs, default="-")
        table.add(Path(row["file"]).name.partition(".")[0], *times.values())
        for tool, seconds in times.items():
            finished[tool] += [seconds] if isinstance(seconds, float) else []

    par2 = {t: sum(ts) + 2 * bench.limit * (len(rows) - len(ts)) for t, ts in finished.items()}
    table.add("**finished**", *map(len, finished.values()))
    table.add("**PAR-2**", *par2.values())
    if any(missing := [sum(not results.of(peer, row) for row in rows) for peer in PEERS]):
        table.add(f"**{NOT_RUN}**", 0, *missing, "")
        return None
    print()
    return {tool: len(times) for tool, times in finished.items()}, par2


def count_tracks(bench, parts=(True, False)):
    """`parts` says whether to take the files set aside, the others, or both."""
    if not (rows := [row for row in rows_of(bench, *TRACKS) if is_set_aside(row["file"]) in parts]):
        return
    results = Results(bench.plots / "competition.jsonl", bench)
    results.fill(rows, partial(attempt_row, bench))
    for track in TRACKS:
        for aside in parts:
            chosen = [row for row in rows_of(bench, track) if is_set_aside(row["file"]) == aside]
            if not chosen:
                continue
            title = f"Track {track}, the files {'set aside' if aside else 'open to tuning'}"
            if not (totals := tabulate(title, chosen, bench, results, times_on)):
                continue
            finished, par2 = totals
            lead = finished[OURS] / max(1, finished["best peer"])
            verdict("Files finished, to the peers' together", lead, at_least=1.15)
            verdict("PAR-2, to the best peer's", par2[OURS] / min(map(par2.get, PEERS)), at_most=1)
