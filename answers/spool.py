"""Keeps parts in a file with no name, which the system removes however this process ends."""

import os
import tempfile
import weakref
from collections.abc import Sequence

from cofactor.common.graph import budget, part
from cofactor.common.tasks import Fragment


class Spool:
    def __init__(self) -> None:
        self._folder, self._size = budget.spill_folder(), 0
        self._file = tempfile.TemporaryFile(dir=self._folder)  # noqa: SIM115
        weakref.finalize(self, self._file.close)

    def keep(self, fragments: Sequence[Fragment]) -> part.Part:
        label, pieces = part.pack(fragments)
        base = self._size
        try:
            self._file.seek(base)
            self._file.writelines(pieces)
            self._file.flush()
        except OSError as error:
            advice = (
                "A graph larger than --memory spills to this folder: make room, "
                "set TMPDIR to another, or raise --memory"
            )
            raise OSError(error.errno, f"{error.strerror}. {advice}", self._folder) from None
        self._size = self._file.tell()

        def read(start: int, end: int) -> bytes:
            return os.pread(self._file.fileno(), end - start, base + start)

        return part.Part(label, read, f"a spilled file in {self._folder}")
