"""Counting the files of the Model Counting Competition, with one worker, against three peers.

A run takes hours, so each result is kept as it comes, and a second run goes on from there. The
peers' results hold for the machine, and Cofactor's for as long as its kernel is the same.
"""

import csv
import hashlib
import json
import math
import re
from importlib.util import find_spec
from pathlib import Path

from cofactor.common.input.load import load
from cofactor.kernel import search

from .cases import Case, write_clean
from .counting import attempt
from .measure import require
from .report import Table, machine, verdict

OURS = "1 worker"
PEERS = {"d4": "py_d4", "tididi": "tididi_cnf", "Ganak": "pyganak"}
"""With their modules."""
TRACKS = ["mc", "pmc"]


def is_set_aside(name):
    """A third of the files, by their numbers. Nothing may be tuned on them."""
    return int(re.findall(r"\d+", name)[-1]) % 3 == 0


class Results:
    """One line of JSON for each run of a tool on a file."""

    def __init__(self, path, limit):
        self._path, self._limit = path, limit
        self._machine = machine()
        self._kernel = hashlib.sha256(Path(search.__file__).read_bytes()).hexdigest()[:16]
        # The last line is torn if a run was killed while it wrote.
        lines = path.read_text().split("\n")[:-1] if path.exists() else []
        path.write_text("".join(line + "\n" for line in lines))
        self._known = {tuple(key): tuple(result) for key, result in map(json.loads, lines)}

    def of(self, tool, name, measure):
        """The seconds and the count, measured now unless they are known."""
        key = (self._machine, self._kernel if tool == OURS else tool, name, self._limit)
        if key not in self._known:
            self._known[key] = measure()
            with self._path.open("a") as file:
                file.write(json.dumps([key, self._known[key]]) + "\n")
        return self._known[key]


def agrees(count, row):
    """With the manifest's exact count, or else with its logarithm."""
    if row["count"]:
        return count == int(row["count"])
    return not row["log10"] or (count > 0 and abs(math.log10(count) - float(row["log10"])) < 1e-4)


def times_on(row, bench, results):
    """Each tool's seconds, or a word for why it has none."""
    case = Case(row["file"], bench.competition / row["file"], bench.scratch / "clean.cnf", None)
    case.clean_path.unlink(missing_ok=True)

    def measure(tool):
        if tool != OURS and not case.clean_path.exists():
            write_clean(load(case.path), case.clean_path)
        return attempt(tool, case, bench.limit)

    found = {t: results.of(t, case.name, lambda t=t: measure(t)) for t in [OURS, *PEERS]}
    right = {count for _, count in found.values() if count is not None and agrees(count, row)}
    ours = found[OURS][1]
    require(ours is None or right == {ours}, f"{case.name}: the counts differ: {found}")
    return {
        tool: "-" if count is None else seconds if count in right else "wrong"
        for tool, (seconds, count) in found.items()
    }


def compare(title, rows, bench, results):
    tools = [OURS, *PEERS, "best peer"]
    title = f"{title}: seconds, or - for no count within {bench.limit:g} s"
    table = Table(title, ["File", *tools])
    finished = {tool: [] for tool in tools}
    for row in rows:
        times = times_on(row, bench, results)
        theirs = [times[peer] for peer in PEERS if isinstance(times[peer], float)]
        times["best peer"] = min(theirs, default="-")
        table.add(Path(row["file"]).name.partition(".")[0], *times.values())
        for tool, seconds in times.items():
            finished[tool] += [seconds] if isinstance(seconds, float) else []

    par2 = {t: sum(ts) + 2 * bench.limit * (len(rows) - len(ts)) for t, ts in finished.items()}
    table.add("**finished**", *map(len, finished.values()))
    table.add("**PAR-2**", *par2.values())
    print()
    lead = len(finished[OURS]) / max(1, len(finished["best peer"]))
    verdict("Files finished, to the peers' together", lead, at_least=1.15)
    verdict("PAR-2, to the best peer's", par2[OURS] / min(map(par2.get, PEERS)), at_most=1)


def count_tracks(bench):
    """The folder's manifest.tsv gives each `file`, as TRACK/NAME, with its `log10` and `count`."""
    if not bench.competition:
        return
    for peer, module in PEERS.items():  # It would be kept as too slow for every file.
        require(find_spec(module), f"{peer} is not installed: `make bench` installs it")
    with (bench.competition / "manifest.tsv").open(newline="") as manifest:
        rows = list(csv.DictReader(manifest, delimiter="\t"))
    results = Results(bench.plots / "competition.jsonl", bench.limit)
    for track in TRACKS:
        files = [row for row in rows if row["file"].startswith(f"{track}/")]
        for aside, part in [(True, "set aside"), (False, "open to tuning")]:
            if chosen := [row for row in files if is_set_aside(row["file"]) == aside]:
                compare(f"Track {track}, the files {part}", chosen, bench, results)
