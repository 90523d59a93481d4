"""The task that moves a job's fragments from Redis to its archive, and at last seals the archive.

A part is written first and named in Redis afterwards, so a part that no commit names is litter and
never an answer. The manifest holds only such names. The task may run twice, like any other.
"""

from collections.abc import Callable
from functools import partial

from cofactor.common import defaults
from cofactor.common.archive.archive import Archive, Manifest
from cofactor.common.graph.tally import Tally
from cofactor.common.store import records
from cofactor.common.store.retry import persist
from cofactor.common.store.tasks import Backlog, TaskStore


def move(store: TaskStore, job: str, is_stopping: Callable[[], bool]) -> None:
    """Raises JobError if the archive or a record is unfit."""
    sealed = None
    backlog = persist(partial(store.backlog, job))
    if backlog:
        archive = Archive.of_job(backlog.archive, job)
        archive.check()
    while backlog and backlog.is_due and not is_stopping():
        try:
            if not backlog.size:
                sealed = _seal(store, job, backlog, archive)
                break
            _move_part(store, job, backlog, archive)
        except records.DamagedError:
            # Records are missing for a good reason if another worker has moved them.
            if persist(partial(store.backlog, job)) == backlog:
                raise
        backlog = persist(partial(store.backlog, job))
    persist(partial(store.moved, job, sealed))


def _move_part(store: TaskStore, job: str, backlog: Backlog, archive: Archive) -> None:
    start = backlog.unloaded
    page = persist(
        partial(store.log, job, start, min(backlog.done, start + defaults.BATCH_ENTRIES))
    )
    if page.summary or not page.entries:
        raise records.damaged(f"the log of job {job}")
    entries: list[records.Entry] = []
    size = 0
    for entry in map(records.unpack_entry, page.entries):
        # A part is of the core, or else all its fragments stand alone.
        if entries and (size >= backlog.part or entry.fragment.alone != entries[0].fragment.alone):
            break
        entries.append(entry)
        size += entry.size
    end = start + len(entries)
    summary = _tally(store, job, end).summary() if entries[0].fragment.alone else None
    name = archive.add_part(start, persist(partial(store.fragments, job, entries)))
    last = page.entries[len(entries) - 1]
    if not persist(partial(store.unload, job, start, end, last, summary, name)):
        archive.remove_part(name)


def _seal(store: TaskStore, job: str, backlog: Backlog, archive: Archive) -> int:
    tally, names = _tally(store, job, backlog.done), persist(partial(store.parts, job))
    if not tally.complete or persist(partial(store.backlog, job)) != backlog:
        raise records.damaged(f"a fragment of job {job}")
    archive.seal(Manifest(names, tally.count, tally.summary().tally if tally.weight else b""))
    return backlog.done


def _tally(store: TaskStore, job: str, end: int) -> Tally:
    """Of the entries before that position."""
    tally, position = Tally(), 0
    while position < end:
        page = persist(
            partial(store.log, job, position, min(end, position + defaults.BATCH_ENTRIES))
        )
        if page.summary and not position:
            position, found = page.covered - 1, [page.summary, *page.entries[1:]]
        elif page.summary or not page.entries:
            raise records.damaged(f"the log of job {job}")
        else:
            found = page.entries
        for record in found:
            tally.add(records.unpack_entry(record).fragment)
        position += len(found)
    return tally
