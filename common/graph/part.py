"""A part: some fragments in the order of their commits, as one run of bytes on a disk.

It begins with an index, which has each fragment's entry, outline and checksum. Then come the nodes
and leaves of each fragment in turn. So a reader can count, or pass over a part, from its index.
"""

import os
import zlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from hashlib import blake2b
from typing import NamedTuple

from cofactor.common import defaults
from cofactor.common.store import records
from cofactor.common.tasks import Fragment
from cofactor.kernel import graph

from .tally import checked

FIRST_NODE = 2
"""As in kernel/src/base/node.hpp."""


class Listed(NamedTuple):
    """What an index says of a fragment."""

    entry: records.Entry
    outline: Fragment | None
    """Stands for the fragment where its own solutions are not wanted."""
    checksum: int
    start: int

    @property
    def end(self) -> int:
        return self.start + self.entry.size


def pack(fragments: Sequence[Fragment]) -> tuple[str, list[bytes]]:
    """A part's label, which no other part has, and its bytes."""
    index = records.pack(
        "part",
        salt=os.urandom(8),
        entries=[records.pack_entry(fragment) for fragment in fragments],
        outlines=[_outline(fragment) for fragment in fragments],
        checksums=[zlib.crc32(f.leaves, zlib.crc32(f.nodes)) for f in fragments],
    )
    return _label(index), [index, *(data for f in fragments for data in (f.nodes, f.leaves))]


def _label(index: bytes) -> str:
    return f"{len(index)}-{blake2b(index, digest_size=16).hexdigest()}"


def _outline(fragment: Fragment) -> tuple[bytes, bytes, int] | None:
    if not fragment.alone:
        return None
    if not fragment.children:
        return b"", b"", FIRST_NODE
    with checked():
        found = graph.outline(fragment.nodes, fragment.leaves, fragment.root)
    return found if found and len(found[0]) + len(found[1]) <= defaults.OUTLINE_BYTES else None


@dataclass(frozen=True)
class Part:
    """It holds nothing in memory. Each method raises JobError if the bytes have changed."""

    label: str
    read: Callable[[int, int], bytes]
    """Gives the bytes from a start to an end, or fewer."""
    where: str

    def index(self) -> list[Listed]:
        start = int(self.label.partition("-")[0])
        record = self.read(0, start)
        if _label(record) != self.label:
            raise records.changed(self.where)
        index = []
        fields = records.unpack("part", record, "entries", "outlines", "checksums")
        for stored, found, checksum in zip(*fields, strict=True):
            entry, outline = records.unpack_entry(stored), None
            if found:
                nodes, leaves, end = found
                root = end - 1 if nodes else 0
                outline = replace(entry.fragment, nodes=nodes, leaves=leaves, end=end, root=root)
            index.append(Listed(entry, outline, checksum, start))
            start += entry.size
        return index

    def fragments(self, index: Sequence[Listed]) -> Iterator[Fragment]:
        """Those of a run of the index. Small ones are read together."""
        block, base = b"", 0
        for listed in index:
            if listed.end > base + len(block):
                base = listed.start
                end = max(listed.end, min(base + defaults.READ_BYTES, index[-1].end))
                block = self.read(base, end)
            middle = listed.start + listed.entry.node_bytes - base
            nodes, leaves = block[listed.start - base : middle], block[middle : listed.end - base]
            if zlib.crc32(leaves, zlib.crc32(nodes)) != listed.checksum:
                raise records.changed(self.where)
            yield replace(listed.entry.fragment, nodes=nodes, leaves=leaves)
