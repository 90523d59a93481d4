"""The files of a run, each with its right count where that is known."""

import csv
import math
from dataclasses import dataclass
from pathlib import Path

from cofactor.formats.input.load import load


@dataclass
class Case:
    name: str
    path: Path
    clean_path: Path
    """A copy that every peer can read."""
    count: int | None
    projected: bool = False
    count_no_project: int | None = None


@dataclass
class Bench:
    cases: list[Case]
    scratch: Path
    plots: Path
    limit: float
    folder: Path | None = None
    competition: Path | None = None
    minutes: int = 10
    against: Path | None = None
    lanes: int = 1
    peer_minutes: float = math.inf
    models: Path | None = None

    def generated(self, instance):
        path = instance.write(self.scratch)
        return Case(instance.name, path, path, instance.count)


def read_folder(folder, scratch):
    """A manifest.tsv in the folder may give `count` and `count_no_project` for each `file`."""
    known = {}
    if (folder / "manifest.tsv").exists():
        with (folder / "manifest.tsv").open(newline="") as manifest:
            known = {row["file"]: row for row in csv.DictReader(manifest, delimiter="\t")}
    cases = []
    for number, path in enumerate(sorted(folder.rglob("*.cnf"))):
        row = known.get(path.relative_to(folder).as_posix(), {})
        count, unprojected = (row.get(name) for name in ("count", "count_no_project"))
        formula = load(path)
        clean_path = scratch / f"clean-{number}.cnf"
        write_clean(formula, clean_path)
        cases.append(
            Case(
                path.stem[:24],
                path,
                clean_path,
                int(count) if count else None,
                formula.projection is not None,
                int(unprojected) if unprojected else None,
            )
        )
    return cases


def write_clean(formula, path):
    clauses = [" ".join(map(str, [*clause, 0])) for clause in formula.clauses()]
    lines = [f"p cnf {formula.variables} {len(clauses)}"]
    if formula.projection is not None:
        lines.append(" ".join(map(str, ["c p show", *formula.projection, 0])))
    path.write_text("\n".join([*lines, *clauses, ""]))
