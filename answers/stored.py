"""A finished answer that needs no search and no server: a saved graph, or a job in an archive."""

import os
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache

from cofactor.common.errors import InputError
from cofactor.common.formula import Formula
from cofactor.common.graph.segments import Segments
from cofactor.common.graph.tally import Tally
from cofactor.common.store import records
from cofactor.common.tasks import ROOT, Fragment
from cofactor.formats.input.literals import Spec

from . import questions
from .answer import Answer
from .saved import SavedGraph
from .sources import is_archived


@dataclass(frozen=True)
class Stored:
    formula: Formula
    count: int
    segments: Callable[[], Segments]
    """A count needs none of them, so they are read when they are asked for."""
    count_only: bool = False
    complete: bool = True
    read_tally: Callable[[], Tally] = Tally
    """For a count-only job, whose weight is in nothing else."""

    @property
    def tally(self) -> Tally:
        return self.read_tally()


def open_stored(
    source: str | os.PathLike[str],
    memory: int | None = None,
    *,
    assume: Spec | None = None,
    projected: bool = False,
    ignore_weights: bool = False,
) -> Stored:
    """`projected` says that the caller was asked for another projection."""
    if projected:
        raise InputError(f"the variables of {source} are fixed: project or widen its formula")
    text = os.fsdecode(source)
    if is_archived(text):
        stored = _from_archive(text, memory)
    else:
        saved = SavedGraph.open(text, memory)
        stored = Stored(saved.formula, saved.count, cache(saved.segments))
    if ignore_weights:
        stored = replace(stored, formula=replace(stored.formula, weights=None))
    if assume is None:
        return stored
    formula, segments = questions.given(stored.formula, stored.segments(), assume)
    return Stored(formula, segments.count, lambda: segments)


def _from_archive(url: str, memory: int | None) -> Stored:
    from cofactor.common.archive.archive import Archive
    from cofactor.common.archive.location import normalize

    archive = Archive(normalize(url))
    formula, options = archive.inputs()
    manifest = archive.manifest()

    def segments() -> Segments:
        answer = Answer(formula, options.count_only, memory or options.memory, options.core_bytes)
        for name in manifest.parts:
            answer.add_part(archive.part(name), copy=False)
        found = answer.segments()
        if not answer.complete or found.count != manifest.solutions:
            raise records.changed(archive.url)
        return found

    def tally() -> Tally:
        found = Tally()
        found.add(Fragment(ROOT.id, "", 0, 0, 0, b"", b"", manifest.tally, ()))
        if not found.complete or found.count != manifest.solutions:
            raise records.changed(archive.url)
        return found

    return Stored(
        formula, manifest.solutions, cache(segments), options.count_only, read_tally=tally
    )
