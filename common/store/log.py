"""What both sides of the store share to read a job's log and its fragments."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from cofactor.common.tasks import Fragment

from . import keys, records


class Page(NamedTuple):
    """The reply of log.lua."""

    summary: bytes
    """Empty, unless the entries that were asked for have been cut."""
    covered: int
    """The entries that the summary stands for. The last of them is then the first of `entries`."""
    entries: list[bytes]


def ask_for_fragments(pipeline: Any, job: str, entries: Sequence[records.Entry]) -> Any:
    for entry in entries:
        pipeline.hget(keys.NODES % job, entry.fragment.task)
        pipeline.smembers(keys.LEAVES % (job, entry.fragment.task))
    return pipeline


def fragments_from(entries: Sequence[records.Entry], replies: list[Any]) -> list[Fragment]:
    return list(map(records.unpack_fragment, entries, replies[::2], replies[1::2]))
