"""An archive's files in a folder. fsspec's own class for that neither syncs nor renames."""

import os
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path


class Folder:
    """Each method raises OSError."""

    def __init__(self, path: Path) -> None:
        self._path = path

    def create(self) -> None:
        self._path.mkdir(parents=True, exist_ok=True)
        _sync_folder(self._path.parent)

    def write(self, name: str, pieces: Iterable[bytes]) -> None:
        """The file gets its name only once it is whole and on the disk."""
        draft = self._path / f".{name}.{os.urandom(4).hex()}.tmp"
        try:
            with draft.open("xb") as file:
                file.writelines(pieces)
                file.flush()
                os.fsync(file.fileno())
            draft.replace(self._path / name)
        finally:
            with suppress(OSError):
                draft.unlink(missing_ok=True)
        _sync_folder(self._path)

    def read(self, name: str, start: int = 0, end: int | None = None) -> bytes:
        with (self._path / name).open("rb") as file:
            file.seek(start)
            return file.read(None if end is None else end - start)

    def remove(self, name: str) -> None:
        (self._path / name).unlink(missing_ok=True)

    def names(self) -> list[str]:
        self._path.parent.stat()  # If that is missing, the files are on another machine.
        return [file.name for file in self._path.iterdir()] if self._path.exists() else []

    def remove_if_empty(self) -> None:
        with suppress(OSError):
            self._path.rmdir()


def _sync_folder(path: Path) -> None:
    """Some file systems cannot, and need not."""
    descriptor = os.open(path, os.O_RDONLY)
    with suppress(OSError):
        os.fsync(descriptor)
    os.close(descriptor)
