"""What is stored, as bytes. A record is the msgpack array [kind, version, checksum, body].

The body is a msgpack map, and the checksum its CRC-32. Stored jobs outlive releases: a change to
any record, or to the bytes that the kernel puts in one, needs a new VERSION and a way to read the
old one.
"""

import hashlib
import sys
import zlib
from array import array
from collections.abc import Iterable
from dataclasses import asdict, replace
from typing import Any, NamedTuple

import msgpack

from cofactor.common.errors import InputError, JobError
from cofactor.common.formula import Formula
from cofactor.common.tasks import Fragment, Options

VERSION = 1

CHUNK_BYTES = 256 << 10
"""Of leaves in one member of a set. A member for each solution is 20 to 50 times slower."""
MAX_BYTES = 512 << 20
"""The most that Redis takes as one value."""


def damaged(what: str) -> JobError:
    return JobError(
        f"{what} is missing or damaged, so no exact answer can be given: "
        "see that Redis evicts no keys, then submit the formula again"
    )


def check_version(what: str, version: object) -> None:
    if version != VERSION:
        raise JobError(
            f"{what} has format version {version!r}, and this Cofactor reads version {VERSION}: "
            "use the release that wrote it, or a later one"
        )


def pack(kind: str, **fields: object) -> bytes:
    body = msgpack.packb(fields)
    if len(body) > MAX_BYTES - 100:
        raise InputError(f"the {kind} record is over the 512 MiB that Redis takes as one value")
    return bytes(msgpack.packb([kind, VERSION, zlib.crc32(body), body]))


def unpack(kind: str, record: bytes | None, *names: str) -> list[Any]:
    """The named fields. Raises JobError unless this is a whole record of that kind."""
    what = f"a stored {kind} record"
    try:
        found, version, *rest = msgpack.unpackb(record)
        if found == kind:
            check_version(what, version)
            checksum, body = rest
            if zlib.crc32(body) == checksum:
                fields = msgpack.unpackb(body)
                return [fields[name] for name in names]
    except (ValueError, TypeError, KeyError):
        pass
    raise damaged(what)


def pack_bytes(kind: str, data: bytes) -> bytes:
    """A record of something that only an engine reads: a plan or a task."""
    return pack(kind, data=data)


def unpack_bytes(kind: str, record: bytes | None) -> bytes:
    return bytes(unpack(kind, record, "data")[0])


def plan_id(record: bytes) -> str:
    """Tells two plans of one job apart, as when a server lost the first."""
    return hashlib.blake2b(record, digest_size=16).hexdigest()


def pack_options(options: Options) -> bytes:
    return pack("options", **asdict(options))


def unpack_options(record: bytes | None) -> Options:
    names = "engine", "split", "n0", "task_budget", "memory", "count_only"
    return Options(**dict(zip(names, unpack("options", record, *names), strict=True)))


def pack_formula(formula: Formula) -> bytes:
    return pack(
        "formula",
        variables=formula.variables,
        literals=zlib.compress(_little_endian(formula.literals), level=1),
        projection=formula.projection,
        names=list(formula.names.items()),
    )


def unpack_formula(record: bytes | None) -> Formula:
    variables, literals, projection, names = unpack(
        "formula", record, "variables", "literals", "projection", "names"
    )
    return Formula(
        variables,
        _little_endian(array("i", zlib.decompress(literals))),
        None if projection is None else tuple(projection),
        dict(names),
    )


def _little_endian(literals: "array[int]") -> "array[int]":
    if sys.byteorder == "big":
        literals = literals[:]
        literals.byteswap()
    return literals


class Entry(NamedTuple):
    """What a job's log tells of a fragment: enough to count, and to know the rest for whole."""

    fragment: Fragment
    """Without its nodes and leaves."""
    node_bytes: int
    leaf_bytes: int


def pack_fragment(fragment: Fragment) -> tuple[bytes, bytes, list[bytes]]:
    """The entry for the log, the record of the nodes if there are any, and the chunks of leaves."""
    task, session, nodes, leaves = fragment.task, fragment.session, fragment.nodes, fragment.leaves
    entry = pack(
        "tally",
        task=task,
        session=session,
        first=fragment.first,
        end=fragment.end,
        root=fragment.root,
        tally=fragment.tally,
        children=fragment.children,
        node_bytes=len(nodes),
        leaf_bytes=len(leaves),
    )
    chunks = [
        pack("leaves", task=task, session=session, at=at, data=leaves[at : at + CHUNK_BYTES])
        for at in range(0, len(leaves), CHUNK_BYTES)
    ]
    whole = pack("nodes", task=task, session=session, at=0, data=nodes) if nodes else b""
    return entry, whole, chunks


def unpack_entry(record: bytes) -> Entry:
    names = "task", "session", "first", "end", "root", "tally", "children"
    task, session, first, end, root, tally, children, node_bytes, leaf_bytes = unpack(
        "tally", record, *names, "node_bytes", "leaf_bytes"
    )
    fragment = Fragment(task, session, first, end, root, b"", b"", tally, tuple(children))
    return Entry(fragment, node_bytes, leaf_bytes)


def unpack_fragment(entry: Entry, nodes: bytes | None, chunks: Iterable[bytes]) -> Fragment:
    return replace(
        entry.fragment,
        nodes=_join("nodes", [nodes] if nodes else [], entry.node_bytes, entry.fragment),
        leaves=_join("leaves", chunks, entry.leaf_bytes, entry.fragment),
    )


def _join(kind: str, chunks: Iterable[bytes], size: int, owner: Fragment) -> bytes:
    missing = damaged(f"a {kind} record of task {owner.task}")
    parts, end = [], 0
    for at, task, session, data in sorted(
        unpack(kind, chunk, "at", "task", "session", "data") for chunk in chunks
    ):
        if (at, task, session) != (end, owner.task, owner.session):
            raise missing
        parts.append(data)
        end += len(data)
    if end != size:
        raise missing
    return b"".join(parts)
