"""Whether the competition files that can be counted can be sampled, listed, asked and saved."""

import csv
import statistics
from functools import partial

from pysat.solvers import Solver

from cofactor.answers.saved import SavedGraph
from cofactor.formats.input.load import load

from .cases import Case, write_clean
from .competition import is_set_aside, rows_of
from .listing import clasp_rate
from .measure import COFACTOR, require, run
from .report import Table, verdict
from .results import Results

QUICK = 10
"""Seconds. A file that is counted so soon has a limit for each question."""
QUESTIONS = {  # The arguments; k, for a limit of k times the count's time plus k; and the target.
    "sample": (["sample", "-n", 100, "--format", "bits"], 2, 0.95),
    "limit": (["solve", "--limit", 10_000, "--format", "bits"], 2, 0.95),
    "marginals": (["marginals", "--format", "csv"], 4, 0.9),
}
TRACKS = {"plain": ["mc", "pmc"], "weighted": ["wmc", "pwmc"]}


def command(bench, row, *arguments):
    return [COFACTOR, *arguments, bench.competition / row["file"], "--workers", 1]


def output_of(bench, row, question):
    return bench.plots / f"{row['file'].replace('/', '-')}.{question}"


def attempt(bench, results, question, row):
    """The seconds, and 1 or None for whether it finished. The output is kept to be checked."""
    arguments, limit = [question], bench.limit
    if question in QUESTIONS:
        arguments, k, _ = QUESTIONS[question]
        due = k * results.of("count", row)[0] + k
        limit = max(due, limit) if question == "sample" else min(due, 5 * limit)
    output = output_of(bench, row, question)
    result = run([*command(bench, row, *arguments), "-o", output], limit)
    if question == "limit" and output.exists():
        lines = output.read_text().splitlines(keepends=True)
        output.write_text("".join(lines[::100]))
    return result.seconds, 1 if result.code == 0 else None


def ask_all(bench, kind):
    rows = rows_of(bench, *TRACKS[kind])
    results = Results(bench.plots / "sampling.jsonl", bench)
    fill = partial(results.fill_ours, attempt=partial(attempt, bench, results))
    fill([("count", row) for row in rows])
    counted = [row for row in rows if results.finished("count", row)]
    quick = [row for row in counted if results.of("count", row)[0] <= QUICK]
    fill([("sample", row) for row in counted] + [("marginals", row) for row in quick])
    if kind == "plain":
        fill([("save", row) for row in counted] + [("limit", row) for row in quick])
    return results, counted, quick


def questions(bench, kind):
    results, counted, quick = ask_all(bench, kind)

    def seconds(question, row):
        return results.of(question, row)[0] if results.finished(question, row) else None

    for aside in (True, False) if counted else ():
        chosen = [row for row in counted if is_set_aside(row["file"]) == aside]
        names = ["count", *(q for q in [*QUESTIONS, "save"] if results.of(q, quick[0]))]
        title = f"The {kind} files {'set aside' if aside else 'open to tuning'}: seconds"
        table = Table(title, ["File", *names])
        for row in chosen:
            table.add(row["file"], *(seconds(name, row) or "-" for name in names))
        in_time = {q: [r for r in chosen if 0 < (seconds(q, r) or 0) <= bench.limit] for q in names}
        table.add(f"**in {bench.limit:g} s**", *(len(in_time[name]) for name in names))
        print()
        soon = [row for row in chosen if row in quick]
        for name in filter(names.__contains__, QUESTIONS if soon else ()):
            _, k, target = QUESTIONS[name]
            met = sum(0 < (seconds(name, r) or 0) <= k * seconds("count", r) + k for r in soon)
            share = f"{name}: {met} of {len(soon)} within {k} times the count's time plus {k} s"
            verdict(share, met / len(soon), at_least=target if kind == "plain" else 0.9)
        if saved := in_time.get("save"):
            verdict("Files saved, to those counted", len(saved) / len(chosen), at_least=0.95)
            ratios = [seconds("save", row) / seconds("count", row) for row in saved]
            verdict("Time to save, to the count's: median", statistics.median(ratios), at_most=1.5)


def check_answers(bench):
    """python-sat must accept the rows, and two marginals must be the counts under assumptions."""
    results, counted, _ = ask_all(bench, "plain")
    rows = marginals = 0
    for row in counted:
        formula = load(bench.competition / row["file"])
        with Solver("cadical195", bootstrap_with=formula.clauses()) as solver:
            for question in filter(partial(results.finished, row=row), ["sample", "limit"]):
                for bits in output_of(bench, row, question).read_text().split()[:10]:
                    literals = [
                        v if b == "1" else -v for v, b in zip(formula.shown, bits, strict=True)
                    ]
                    require(solver.solve(literals), f"{row['file']}: {question} gave a false row")
                    rows += 1
        if not results.finished("marginals", row):
            continue
        with output_of(bench, row, "marginals").open(newline="") as file:
            table = list(csv.DictReader(file))
        for line in (table[len(table) // 3], table[-1]):
            assumed = run(command(bench, row, "count", "--assume", line["variable"]), bench.limit)
            if not assumed.timed_out:
                found = assumed.output.strip()
                require(found == line["solutions"], f"{row['file']}: a marginal differs: {line}")
                marginals += 1
    print(f"\npython-sat accepts {rows} rows of {len(counted)} files; {marginals} marginals agree.")


def completed_rows(bench):
    """From the saved graphs that have dropped variables, to the null device."""
    results, counted, _ = ask_all(bench, "plain")
    table = Table(
        "Listing where rows are completed: thousands a second",
        ["File", "Dropped", "SAT calls a row", "Cofactor", "clasp", "Ratio"],
    )
    ratios = []
    for row in filter(partial(results.finished, "save"), counted):
        saved = SavedGraph.open(str(path := output_of(bench, row, "save")))
        segments = saved.segments()
        # clasp takes no projection from a DIMACS file.
        if not segments.dropped or saved.count < 10**6 or saved.formula.projection is not None:
            continue
        first = segments[0].rows()
        tried = first.count_ones(1000)[0]
        listing = [COFACTOR, "solve", path, "--workers", 1, "--limit"]
        most = min(saved.count, 10**8, int(10**5 / run([*listing, 10**4], read=None).seconds) * 10)
        ours = most / run([*listing, most], read=None).seconds
        case = Case(row["file"], path, bench.scratch / "clean.cnf", None)
        write_clean(saved.formula, case.clean_path)
        theirs = clasp_rate(case, most)
        ratios.append(ours / theirs)
        facts = len(segments.dropped), first.solved / tried
        table.add(row["file"], *facts, ours / 1000, theirs / 1000, ratios[-1])
    if ratios:
        print()
        verdict("To clasp's rate, geometric mean", statistics.geometric_mean(ratios), at_least=100)
