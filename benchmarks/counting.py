"""Counting: Cofactor with one and two workers, and five peers."""

import re
import sys
from collections import Counter
from pathlib import Path

from . import families
from .cactus import draw
from .measure import COFACTOR, require, run
from .report import Table, verdict

OURS = {"1 worker": 1, "2 workers": 2}
PEERS = ["d4", "tididi", "Ganak", "clasp", "python-sat"]

MOST_A_SECOND = {"clasp": 10**7, "python-sat": 10**5}
"""These visit each solution, and never this fast. A count out of reach is not waited for."""


def attempt(tool, case, limit, *options):
    """The seconds and the count, which is None if the tool gave none in time."""
    if tool in OURS:
        command = [COFACTOR, "count", case.path, "--workers", OURS[tool], *options]
        pattern = r"\A(\d+)\n\Z"
    elif tool in MOST_A_SECOND and (case.count or 0) > limit * MOST_A_SECOND[tool]:
        return limit, None
    elif tool == "clasp":
        command, pattern = ["clasp", "-n", 0, "-q", case.clean_path], r"Models\s*: (\d+)\s"
    else:
        command = [sys.executable, Path(__file__).with_name("peers.py"), tool, case.clean_path]
        pattern = r"count: (\d+)\n"
    result = run(command, limit)
    found = None if result.timed_out else re.search(pattern, result.output)
    return result.seconds, int(found[1]) if found else None


def compare_on(case, limit):
    """Each tool's seconds, or a word for why it has none."""
    results = {}
    for tool in [*OURS, *PEERS]:
        # clasp takes no projection from a DIMACS file.
        if tool != "clasp" or not case.projected or case.count == case.count_no_project:
            results[tool] = attempt(tool, case, limit)
    answers = Counter(count for _, count in results.values() if count is not None)
    if case.count is None and answers:
        case.count = answers.most_common(1)[0][0]
    for tool in OURS:
        require(results[tool][1] in (None, case.count), f"{case.name}: Cofactor's count is wrong")
    return dict.fromkeys([*OURS, *PEERS], "-") | {
        tool: "-" if count is None else seconds if count == case.count else "wrong"
        for tool, (seconds, count) in results.items()
    }


def compare(title, cases, limit, plot):
    tools = [*OURS, *PEERS, "best peer"]
    table = Table(f"{title}: seconds, or - for no count within {limit:g} s", ["File", *tools])
    rows = {}
    for case in cases:
        row = compare_on(case, limit)
        row["best peer"] = min((row[p] for p in PEERS if isinstance(row[p], float)), default="-")
        rows[case.name] = row
        table.add(case.name, *row.values())

    times = {t: [row[t] for row in rows.values() if isinstance(row[t], float)] for t in tools}
    par2 = {t: sum(times[t]) + 2 * limit * (len(rows) - len(times[t])) for t in tools}
    table.add("**finished**", *(len(times[t]) for t in tools))
    table.add("**PAR-2**", *(par2[t] for t in tools))
    print()
    verdict(
        "PAR-2 on one worker, to the best peer's",
        par2["1 worker"] / min(map(par2.get, PEERS)),
        at_most=0.5,
    )
    verdict(
        "PAR-2 on two, to the best peer file by file",
        par2["2 workers"] / par2["best peer"],
        at_most=1,
    )
    del times["best peer"]
    plot.write_text(draw(times, len(rows), limit))


def count_folder(bench):
    if not bench.cases:
        return
    compare("Counting", bench.cases, bench.limit, bench.plots / "cactus.svg")
    table = Table("The projected files with --no-project", ["File", "1 worker"])
    for case in bench.cases:
        if case.projected and case.count_no_project is not None:
            seconds, count = attempt("1 worker", case, bench.limit, "--no-project")
            require(count in (None, case.count_no_project), f"{case.name}: the count is wrong")
            table.add(case.name, "-" if count is None else seconds)


def count_families(bench):
    cases = [bench.generated(instance) for instance in families.counting_set()]
    compare("Counting the generated families", cases, bench.limit, bench.plots / "families.svg")
