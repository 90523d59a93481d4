"""Records a search as a tree of very small tasks, which the simulation can deal out at will."""

import statistics
import time
from dataclasses import dataclass, field, replace

from cofactor.common.tasks import ROOT, Options
from cofactor.worker.engine import make_plan, open_engine

RESOLUTION = 1 / 20_000
"""About the most of a search that one recorded task holds."""
PROBE_SPLITS = 5000
OPTIONS = Options(count_only=True)


@dataclass
class Piece:
    work: float = 0.0
    """Its part of the whole search's time."""
    children: list["Piece"] = field(default_factory=list)
    """The largest first, by the engine's own estimate."""


@dataclass
class Recording:
    root: Piece
    pieces: int
    largest: float
    """The largest piece's part of the whole."""
    planning: float
    """Seconds, as are the rest."""
    loading: float
    searching: float
    """Of the kernel alone, never interrupted."""
    splitting: float
    """To take up one task and hand it back."""


def timed(call, *arguments):
    """In CPU time: a pause of the process would be stretched along with the work."""
    began = time.process_time()
    result = call(*arguments)
    return result, time.process_time() - began


def record(formula):
    plan, planning = timed(make_plan, formula, OPTIONS)
    engine, loading = timed(open_engine, plan, OPTIONS)
    engine.start(ROOT)
    _, searching = timed(engine.run, 1e9)

    # The budget counts splits, so a short run tells how many of them make a piece.
    probe = open_engine(plan, replace(OPTIONS, task_budget=PROBE_SPLITS))
    probe.start(ROOT)
    budget = max(2, round(PROBE_SPLITS * searching * RESOLUTION / timed(probe.run, 1e9)[1]))
    engine = open_engine(plan, replace(OPTIONS, task_budget=budget))

    root = Piece()
    stack, seen, pieces, splitting = [(ROOT, root)], {ROOT.id}, [], []
    while stack:
        task, piece = stack.pop()
        _, starting = timed(engine.start, task)
        _, running = timed(engine.run, 1e9)
        (_, children), ending = timed(engine.hand_back)
        piece.work = running + ending
        pieces.append(piece)
        if children:
            splitting.append(starting + ending)
        for child in children:
            if child.id not in seen:
                seen.add(child.id)
                piece.children.append(Piece())
                stack.append((child, piece.children[-1]))
    total = sum(piece.work for piece in pieces)
    for piece in pieces:
        piece.work /= total
    return Recording(
        root,
        len(pieces),
        max(piece.work for piece in pieces),
        planning,
        loading,
        searching,
        statistics.median(splitting),
    )
