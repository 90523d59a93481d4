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
from fractions import Fraction
from typing import Any, NamedTuple

import msgpack

from cofactor.common.errors import InputError, JobError
from cofactor.common.formula import Formula, Sum, Weights
from cofactor.common.tasks import FAST, Fragment, Options

VERSION = 3
"""Each version only added to the last, whose records read with a default for each new field."""

CHUNK_BYTES = 256 << 10
"""Of leaves in one member of a set. A member for each solution is 20 to 50 times slower."""
MAX_BYTES = 512 << 20
"""The most that Redis takes as one value."""


class DamagedError(JobError):
    """A record is missing, or is not what was written."""


class VersionError(JobError):
    """A later release wrote it."""


def damaged(what: str) -> DamagedError:
    return DamagedError(
        f"{what} is missing or damaged, so no exact answer can be given: "
        "see that Redis evicts no keys, then submit the formula again"
    )


def changed(file: str) -> JobError:
    return JobError(
        f"{file} is missing or damaged, so no exact answer can be given: "
        "restore it, or submit the formula again"
    )


def check_version(what: str, version: object) -> None:
    if version not in range(1, VERSION + 1):
        raise VersionError(
            f"{what} has format version {version!r}, and this Cofactor reads up to {VERSION}: "
            "use the release that wrote it, or a later one"
        )


def pack(kind: str, **fields: object) -> bytes:
    body = msgpack.packb(fields)
    if len(body) > MAX_BYTES - 100:
        raise InputError(f"the {kind} record is over the 512 MiB that Redis takes as one value")
    return bytes(msgpack.packb([kind, VERSION, _checksum(body, VERSION), body]))


def _checksum(body: bytes, version: int) -> int:
    """From version 3 on it covers the version, which one flipped bit could turn into another."""
    return zlib.crc32(body, version if version > 2 else 0)


def unpack(kind: str, record: bytes | None, *names: str, **optional: object) -> list[Any]:
    """The named fields, then the optional ones or their defaults.

    Raises JobError unless this is a whole record of that kind.
    """
    what = f"a stored {kind} record"
    try:
        found, version, *rest = msgpack.unpackb(record)
        if found == kind:
            check_version(what, version)
            checksum, body = rest
            if _checksum(body, version) == checksum:
                fields = optional | msgpack.unpackb(body)
                return [fields[name] for name in (*names, *optional)]
    except (ValueError, TypeError, KeyError):
        pass
    raise damaged(what)


def kind_of(record: bytes) -> object:
    """Without checking the rest."""
    reader = msgpack.Unpacker()
    reader.feed(record[1:32])
    try:
        return reader.unpack()
    except (ValueError, msgpack.OutOfData):
        raise damaged("a record") from None


def pack_count(count: int) -> bytes:
    """msgpack's own integers end at 64 bits."""
    return count.to_bytes((count.bit_length() + 7) // 8, "little")


def unpack_count(data: bytes) -> int:
    return int.from_bytes(data, "little")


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
    added: dict[str, Any] = {"streamed": False, "core_bytes": None, "fragment_bytes": None}
    added |= {"precision": FAST, "detail": "support", "first_rows": None}
    values = unpack("options", record, *names, **added)
    return Options(**dict(zip((*names, *added), values, strict=True)))


def pack_formula(formula: Formula) -> bytes:
    return pack(
        "formula",
        variables=formula.variables,
        literals=zlib.compress(_little_endian(formula.literals), level=1),
        projection=formula.projection,
        names=list(formula.names.items()),
        aliases=list(formula.aliases.items()),
        helpers=formula.helpers,
        xors=formula.xors,
        at_least=formula.at_least,
        gates=formula.gates,
        multiplier=pack_count(formula.multiplier),
        weights=_pack_weights(formula.weights),
        sums=[
            [pack_count(k), *((pack_count(w), x) for w, x in terms)] for terms, k in formula.sums
        ],
        abstract=formula.abstract,
        attributes=[(name, _pack_sum(one)) for name, one in (formula.attributes or {}).items()],
        objective=None if formula.objective is None else _pack_sum(formula.objective),
        extremal=formula.extremal,
    )


def unpack_formula(record: bytes | None) -> Formula:
    names = "variables", "literals", "projection", "names"
    lists = "aliases", "helpers", "xors", "at_least", "sums", "abstract", "attributes"
    added = {"gates": 0, "multiplier": pack_count(1), "weights": None, "objective": None}
    added["extremal"] = None
    values = unpack("formula", record, *names, **dict.fromkeys(lists, ()), **added)
    fields = dict(zip((*names, *lists, *added), values, strict=True))
    return Formula(
        fields["variables"],
        _little_endian(array("i", zlib.decompress(fields["literals"]))),
        None if fields["projection"] is None else tuple(fields["projection"]),
        dict(fields["names"]),
        dict(fields["aliases"]),
        tuple(fields["helpers"]),
        tuple(map(tuple, fields["xors"])),
        tuple((tuple(literals), bound) for literals, bound in fields["at_least"]),
        fields["gates"],
        unpack_count(fields["multiplier"]),
        _unpack_weights(fields["weights"]),
        sums=tuple(
            (tuple((unpack_count(weight), x) for weight, x in terms), unpack_count(least))
            for least, *terms in fields["sums"]
        ),
        abstract=tuple(fields["abstract"]),
        attributes={name: _unpack_sum(rows) for name, rows in fields["attributes"]} or None,
        objective=None if fields["objective"] is None else _unpack_sum(fields["objective"]),
        extremal=fields["extremal"],
    )


def _pack_sum(total: Sum) -> list[list[int | str]]:
    return [[x, *(f"{n:x}" for n in value.as_integer_ratio())] for x, value in total.items()]


def _unpack_sum(rows: list[list[Any]]) -> Sum:
    return {x: Fraction(int(a, 16), int(b, 16)) for x, a, b in rows}


def _pack_weights(weights: Weights | None) -> list[list[int | str]] | None:
    """For each variable its number, and its two numerators and denominators in hexadecimal."""
    if weights is None:
        return None
    return [
        [variable, *(f"{n:x}" for weight in pair for n in weight.as_integer_ratio())]
        for variable, pair in weights.items()
    ]


def _unpack_weights(rows: list[list[Any]] | None) -> Weights | None:
    if rows is None:
        return None
    return {
        variable: (Fraction(int(a, 16), int(b, 16)), Fraction(int(c, 16), int(d, 16)))
        for variable, a, b, c, d in rows
    }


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

    @property
    def size(self) -> int:
        return self.node_bytes + self.leaf_bytes


def pack_entry(fragment: Fragment) -> bytes:
    return pack(
        "tally",
        task=fragment.task,
        session=fragment.session,
        first=fragment.first,
        end=fragment.end,
        root=fragment.root,
        tally=fragment.tally,
        children=fragment.children,
        node_bytes=len(fragment.nodes),
        leaf_bytes=len(fragment.leaves),
        alone=fragment.alone,
    )


def pack_fragment(fragment: Fragment) -> tuple[bytes, bytes, list[bytes]]:
    """The entry for the log, the record of the nodes if there are any, and the chunks of leaves."""
    task, session, nodes, leaves = fragment.task, fragment.session, fragment.nodes, fragment.leaves
    chunks = [
        pack("leaves", task=task, session=session, at=at, data=leaves[at : at + CHUNK_BYTES])
        for at in range(0, len(leaves), CHUNK_BYTES)
    ]
    whole = pack("nodes", task=task, session=session, at=0, data=nodes) if nodes else b""
    return pack_entry(fragment), whole, chunks


def unpack_entry(record: bytes) -> Entry:
    names = "task", "session", "first", "end", "root", "tally", "children"
    task, session, first, end, root, tally, children, node_bytes, leaf_bytes, alone = unpack(
        "tally", record, *names, "node_bytes", "leaf_bytes", alone=False
    )
    fragment = Fragment(task, session, first, end, root, b"", b"", tally, tuple(children), alone)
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
