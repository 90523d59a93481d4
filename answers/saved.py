"""A saved graph: one file with a formula and the segments of its solutions.

After MAGIC come records, each after its length in eight bytes: the formula; for each segment its
nodes in pieces and then its root and count; and last a digest of all the bytes before.
"""

import hashlib
import os
import weakref
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import NamedTuple, Self

from cofactor.common import defaults
from cofactor.common.errors import InputError, JobError
from cofactor.common.formula import Formula
from cofactor.common.graph import budget
from cofactor.common.graph.part import FIRST_NODE
from cofactor.common.graph.segments import Segments
from cofactor.common.graph.tally import checked
from cofactor.common.store import records
from cofactor.common.tasks import ROOT, Fragment
from cofactor.formats.output.sink import open_sink
from cofactor.kernel.graph import Dag

from .linking import confirm, link, new_linker
from .sources import MAGIC


def check_name(path: Path | None) -> None:
    if path and path.suffix.lower() in (".gz", ".xz", ".bz2"):
        raise InputError(
            f"a saved graph is read in place, so it cannot be {path.suffix}: drop that"
        )


def save(formula: Formula, segments: Segments, path: str | os.PathLike[str]) -> None:
    check_name(Path(path))
    with open_sink(Path(path), sync=True) as sink:
        write(formula, segments, sink.write)


def write(formula: Formula, segments: Segments, put: Callable[[bytes], object]) -> None:
    digest = hashlib.sha256()

    def append(record: bytes) -> None:
        for data in (len(record).to_bytes(8, "little"), record):
            digest.update(data)
            put(data)

    def append_nodes(nodes: bytes, leaves: bytes, end: int) -> None:
        append(records.pack("graph", nodes=nodes, leaves=leaves, end=end))

    put(MAGIC)
    append(records.pack_formula(formula))
    for number in range(len(segments)):
        root = segments[number].encode(append_nodes, defaults.READ_BYTES)
        append(
            records.pack("segment", root=root, count=records.pack_count(segments[number].count()))
        )
    append(records.pack("end", digest=digest.digest()))


class _Segment(NamedTuple):
    pieces: list[int]
    """Where each record of its nodes begins."""
    root: int
    solutions: int


class SavedGraph:
    """Checks all the bytes at once. `read` gives so many from a place, or fewer at the end."""

    def __init__(
        self, read: Callable[[int, int], bytes], size: int, name: str, memory: int | None = None
    ) -> None:
        self._read, self._size, self._name = read, size, name
        self._arena = budget.arena_for_graph(memory)
        with self._refusing_damage():
            self.formula, self._segments = self._scan()

    @classmethod
    def open(cls, path: str, memory: int | None = None) -> Self:
        """The file stays open for as long as segments may be read from it."""
        try:
            descriptor = os.open(path, os.O_RDONLY)
        except OSError as error:
            raise InputError(f"cannot read {path}: {error.strerror}") from None

        def read(at: int, size: int) -> bytes:
            return os.pread(descriptor, size, at)

        weakref.finalize(read, os.close, descriptor)
        return cls(read, os.fstat(descriptor).st_size, path, memory)

    @classmethod
    def from_bytes(cls, data: bytes) -> Self:
        return cls(lambda at, size: data[at : at + size], len(data), "a pickled graph")

    @property
    def count(self) -> int:
        return sum(segment.solutions for segment in self._segments)

    def segments(self) -> Segments:
        if len(self._segments) == 1:
            return Segments.of(self._load(0))
        counts = [segment.solutions for segment in self._segments]
        return Segments(len(counts), self._load, counts)

    def _scan(self) -> tuple[Formula, list[_Segment]]:
        if self._read(0, len(MAGIC)) != MAGIC:
            raise InputError(f"{self._name} is damaged, or is no graph that `cofactor save` wrote")
        digest, at, formula = hashlib.sha256(), len(MAGIC), b""
        segments: list[_Segment] = []
        pieces: list[int] = []
        while (kind := records.kind_of(record := self._record(at))) != "end":
            digest.update(len(record).to_bytes(8, "little"))
            digest.update(record)
            if kind == "formula":
                formula = record
            elif kind == "graph":
                pieces.append(at)
            else:
                root, count = records.unpack("segment", record, "root", "count")
                segments.append(_Segment(pieces, root, records.unpack_count(count)))
                pieces = []
            at += 8 + len(record)
        is_last = at + 8 + len(record) == self._size
        if records.unpack("end", record, "digest") != [digest.digest()] or not (
            is_last and segments
        ):
            raise records.damaged("the end")
        return records.unpack_formula(formula), segments

    def _load(self, number: int) -> Dag:
        pieces, root, solutions = self._segments[number]
        linker, first = new_linker(self.formula, self._arena), FIRST_NODE
        piece = partial(Fragment, session="", tally=b"", children=())
        with self._refusing_damage(), checked():
            for at in pieces:
                nodes, leaves, end = records.unpack(
                    "graph", self._record(at), "nodes", "leaves", "end"
                )
                task, top = (ROOT.id, root) if at == pieces[-1] else (str(at), 0)
                link(
                    linker,
                    piece(task=task, first=first, end=end, root=top, nodes=nodes, leaves=leaves),
                )
                first = end
            dag = linker.all()
            confirm(dag.count(), solutions)
        return dag

    def _record(self, at: int) -> bytes:
        size = int.from_bytes(self._read(at, 8), "little")
        if not 0 < size <= min(self._size - at - 8, records.MAX_BYTES):
            raise records.damaged("a length")
        return self._read(at + 8, size)

    @contextmanager
    def _refusing_damage(self) -> Iterator[None]:
        try:
            yield
        except records.VersionError as error:
            raise InputError(f"{self._name} is damaged or too new: {error}") from None
        except JobError:
            raise InputError(
                f"{self._name} is damaged: it was cut short or changed. Copy or save it again"
            ) from None
