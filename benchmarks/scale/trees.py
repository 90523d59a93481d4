"""Records a search as a tree of very small tasks, which the simulation can deal out at will."""

import math
import statistics
import time
from dataclasses import dataclass, field, replace

from cofactor.common.tasks import Options
from cofactor.kernel.search import Search
from cofactor.worker.engines.native import make_plan, settings_for

RESOLUTION = 1 / 20_000
"""The most of a search's splits that one recorded task holds."""
OPTIONS = Options(count_only=True)


@dataclass
class Piece:
    work: float = 0.0
    """Its part of the whole, in the kernel's ticks: a clock's hiccup would be stretched too."""
    children: list["Piece"] = field(default_factory=list)
    """The largest first, by the kernel's own estimate."""


@dataclass
class Recording:
    root: Piece
    pieces: int
    largest: float
    """The largest piece's part of the whole."""
    planning: float
    """CPU seconds, as are the rest."""
    loading: float
    searching: float
    """Of the kernel alone, never interrupted."""
    splitting: float
    """To take up one task and hand it back."""


def timed(call, *arguments):
    began = time.process_time()
    return call(*arguments), time.process_time() - began


def record(formula):
    plan, planning = timed(make_plan, formula, OPTIONS, None)
    whole, loading = timed(Search, plan, settings_for(OPTIONS))
    whole.start(b"")
    _, searching = timed(whole.run, math.inf)

    budget = max(2, round(whole.statistics["splits"] * RESOLUTION))
    search = Search(plan, settings_for(replace(OPTIONS, task_budget=budget)))
    root = Piece()
    stack, seen, pieces, splitting = [(b"", root)], set(), [], []
    while stack:
        payload, piece = stack.pop()
        ticks = search.statistics["ticks"]
        _, starting = timed(search.start, payload)
        search.run(math.inf)
        result, ending = timed(search.hand_back)
        piece.work = search.statistics["ticks"] - ticks
        pieces.append(piece)
        if result.holes:
            splitting.append(starting + ending)
        for key, payload, _ in sorted(result.holes, key=lambda hole: -hole[2]):
            if key not in seen:
                seen.add(key)
                piece.children.append(Piece())
                stack.append((payload, piece.children[-1]))

    total = sum(piece.work for piece in pieces)
    for piece in pieces:
        piece.work /= total
    largest = max(piece.work for piece in pieces)
    return Recording(
        root, len(pieces), largest, planning, loading, searching, statistics.median(splitting)
    )
