"""One job's files in an archive. docs/storage.md describes them."""

import errno
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple, Self

from cofactor.common.errors import IncompleteError, JobError
from cofactor.common.formula import Formula
from cofactor.common.graph import part
from cofactor.common.store import records
from cofactor.common.tasks import Fragment, Options

from .bucket import Bucket
from .folder import Folder
from .location import S3, local_archive

JOB, MANIFEST, PART = "job", "manifest", "{:012}.{}.part"
OURS = r"\.?(job|manifest|\d+\.\d+-[0-9a-f]+\.part)(\.[0-9a-f]+\.tmp)?"
"""Those files, and their drafts."""


class ArchiveError(JobError):
    """The archive is full, out of reach, or not the one that the job began in."""


class Manifest(NamedTuple):
    parts: list[str]
    solutions: int
    tally: bytes = b""
    """Of the whole job, if that is a weighted count: it has no parts."""


class Archive:
    def __init__(self, url: str) -> None:
        """The URL ends with the job's id."""
        self.url = url
        self._files = Bucket(url) if url.startswith(S3) else Folder(Path(url))

    @classmethod
    def of_job(cls, archive: str, job: str) -> Self:
        """The local cluster's jobs move with its folder."""
        with suppress(OSError, RuntimeError):  # A service's user may have no home.
            if (local_archive() / job).is_dir():
                archive = str(local_archive())
        return cls(f"{archive.rstrip('/')}/{job}")

    def create(self, formula: Formula, options: Options) -> None:
        inputs = {
            "formula": records.pack_formula(formula),
            "options": records.pack_options(options),
        }
        with self._using():
            self._files.create()
            self._files.write(JOB, [records.pack("job", **inputs)])

    def check(self) -> None:
        """Raises ArchiveError unless this machine sees the files that the submitter wrote."""
        with self._using():
            try:
                self._files.read(JOB, 0, 1)
            except FileNotFoundError:
                if not self._own_names():
                    raise
                raise ArchiveError(
                    f"the archive {self.url} lacks its file `{JOB}`, which holds the formula: "
                    "put that file back, or submit the formula again"
                ) from None

    def inputs(self) -> tuple[Formula, Options]:
        self.check()
        formula, options = self._record(JOB, "formula", "options")
        return records.unpack_formula(formula), records.unpack_options(options)

    def add_part(self, position: int, fragments: Sequence[Fragment]) -> str:
        """Gives the part's name. Until a commit holds that name, the part is litter."""
        label, pieces = part.pack(fragments)
        with self._using():
            self._files.write(name := PART.format(position, label), pieces)
        return name

    def remove_part(self, name: str) -> None:
        with suppress(OSError):
            self._files.remove(name)

    def part(self, name: str) -> part.Part:
        return part.Part(name.split(".")[1], partial(self._read, name), f"{self.url}/{name}")

    def seal(self, manifest: Manifest) -> None:
        parts, solutions, tally = manifest
        record = records.pack(
            MANIFEST, parts=parts, count=records.pack_count(solutions), tally=tally
        )
        with self._using():
            self._files.write(MANIFEST, [record])

    def manifest(self) -> Manifest:
        with self._using():
            try:
                self._files.read(MANIFEST, 0, 1)
            except FileNotFoundError:
                raise IncompleteError(
                    f"the job in {self.url} is not finished: "
                    "give its id and its server for what it has found so far"
                ) from None
        parts, count, tally = self._record(MANIFEST, "parts", "count", tally=b"")
        return Manifest(parts, records.unpack_count(count), tally)

    def delete(self) -> None:
        """With its litter, but not what a user put there. It can be cut short and run again."""
        with self._using():
            for name in sorted(self._own_names(), key=lambda name: (name == JOB, name != MANIFEST)):
                self._files.remove(name)
            self._files.remove_if_empty()

    def _own_names(self) -> list[str]:
        return [name for name in self._files.names() if re.fullmatch(OURS, name)]

    def _record(self, name: str, *fields: str, **optional: object) -> list[Any]:
        with self._using():
            record = self._files.read(name)
        try:
            return records.unpack(name, record, *fields, **optional)
        except records.DamagedError:
            raise records.changed(f"{self.url}/{name}") from None

    def _read(self, name: str, start: int, end: int) -> bytes:
        with self._using():
            try:
                return self._files.read(name, start, end)
            except FileNotFoundError:
                self.check()
                raise records.changed(f"{self.url}/{name}") from None

    @contextmanager
    def _using(self) -> Iterator[None]:
        try:
            yield
        except FileNotFoundError:
            raise ArchiveError(
                f"there is no {self.url} on this machine: every worker and reader must reach the "
                "archive under the same name, so share the folder or use an S3 bucket that exists"
            ) from None
        except OSError as error:
            is_full = error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
            trouble, cure = ("is full", "make room") if is_full else ("cannot be used", "mend that")
            cause = error.strerror or error
            raise ArchiveError(f"the archive {self.url} {trouble} ({cause}): {cure}") from None
