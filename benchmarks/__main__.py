"""Runs the benchmark and prints its tables: python -m benchmarks [FOLDER] [--only PART ...]"""

import argparse
import math
import sys
import tempfile
from functools import partial
from pathlib import Path

from . import (
    competition,
    constraints,
    counting,
    covers,
    endless,
    limits,
    listing,
    models,
    questions,
    release,
    resources,
    sampling,
    shuffling,
    weighted,
    workers,
)
from .cases import Bench, read_folder
from .report import machine

PARTS = {
    "counting": counting.count_folder,
    "families": counting.count_families,
    "shuffled": shuffling.count_shuffled,
    "set-aside": partial(competition.count_tracks, parts=[True]),
    "competition": competition.count_tracks,
    "weighted": weighted.count_tracks,
    "sampling": partial(sampling.questions, kind="plain"),
    "weighted-sampling": partial(sampling.questions, kind="weighted"),
    "checked-answers": sampling.check_answers,
    "completed-rows": sampling.completed_rows,
    "weights": weighted.overhead,
    "reweighting": weighted.reweighting,
    "plentiful": listing.plentiful,
    "unshared": listing.unshared,
    "scarce": listing.scarce,
    "constraints": constraints.count_constraints,
    "bounds": constraints.list_constraints,
    "feature-models": models.feature_models,
    "networks": models.networks,
    "circuits": models.circuits,
    "sums": models.sums,
    "covers": covers.pairwise,
    "minimal": questions.minimal,
    "analyze": questions.analyze,
    "diff": questions.diff,
    "why": questions.why,
    "where": questions.where,
    "workers": workers.speed_up,
    "long-lists": workers.listing_speed_up,
    "flat-memory": endless.flat_memory,
    "capped-rate": endless.capped_rate,
    "streams": endless.streams,
    "archive": endless.archive,
    "release": release.against_release,
    "start": resources.start_up,
    "memory": resources.memory,
    "limits": limits.overruns,
    "growth": resources.growth,
    "leaves": resources.leaves,
}
USUAL = [part for part in PARTS if part != "set-aside"]  # "competition" has it too.


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, help="CNF files, at any depth")
    parser.add_argument("--competition", type=Path, help="a folder with its tracks and manifest")
    parser.add_argument("--models", type=Path, help="UVL, .bnet and AIGER files, at any depth")
    parser.add_argument("--only", nargs="+", choices=PARTS, default=USUAL)
    parser.add_argument("--limit", type=float, default=10, help="seconds for a count")
    parser.add_argument("--minutes", type=int, default=10, help="for each list without end")
    parser.add_argument("--against", type=Path, help="the `cofactor` of another installation")
    parser.add_argument("--lanes", type=int, default=1, help="competition files at a time")
    parser.add_argument(
        "--peer-minutes", type=float, default=math.inf, help="then no more peers start on them"
    )
    parser.add_argument("--plots", type=Path, default=Path("build/bench"), help="a folder")
    arguments = parser.parse_args()
    for folder in (arguments.folder, arguments.competition, arguments.models):
        if folder and not folder.is_dir():
            parser.error(f"{folder} is not a folder")
    sys.set_int_max_str_digits(0)
    arguments.plots.mkdir(parents=True, exist_ok=True)

    print(machine())
    with tempfile.TemporaryDirectory() as scratch:
        cases = read_folder(arguments.folder, Path(scratch)) if arguments.folder else []
        bench = Bench(
            cases,
            Path(scratch),
            arguments.plots,
            arguments.limit,
            arguments.folder,
            arguments.competition,
            arguments.minutes,
            arguments.against,
            arguments.lanes,
            arguments.peer_minutes,
            arguments.models,
        )
        for part in arguments.only:
            PARTS[part](bench)


main()
