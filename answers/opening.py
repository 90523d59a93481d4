"""Opens a finished answer that needs no server: a saved graph, or a job in an archive."""

import os
from functools import cache

from cofactor.common.archive.archive import Archive
from cofactor.common.archive.location import normalize
from cofactor.common.graph.segments import Segments
from cofactor.common.graph.tally import Tally
from cofactor.common.store import records
from cofactor.common.tasks import ROOT, Fragment

from .answer import Answer
from .saved import SavedGraph
from .sources import is_archived
from .stored import Stored


def open_stored(source: str | os.PathLike[str], memory: int | None = None) -> Stored:
    text = os.fsdecode(source)
    if is_archived(text):
        return _from_archive(text, memory)
    saved = SavedGraph.open(text, memory)
    return Stored(saved.formula, saved.count, cache(saved.segments))


def _from_archive(url: str, memory: int | None) -> Stored:
    archive = Archive(normalize(url))
    formula, options = archive.inputs()
    manifest = archive.manifest()

    def segments() -> Segments:
        answer = Answer(formula, memory or options.memory, options.core_bytes)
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
        formula, manifest.solutions, cache(segments), not options.count_only, read_tally=tally
    )
