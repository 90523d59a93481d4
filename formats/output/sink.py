"""Where results go: stdout, or a file that gets its name only once it is whole."""

import fcntl
import os
import select
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Protocol

from cofactor.common.errors import InputError

STDOUT, STDERR = 1, 2
PIPE_BYTES = 1 << 20
"""A pipe this large lets the patcher and its reader work at the same time."""


class Compressor(Protocol):
    def compress(self, data: bytes | memoryview, /) -> bytes: ...
    def flush(self) -> bytes: ...


class Sink:
    """Writes straight to a file descriptor: the patcher's blocks need no second buffer."""

    def __init__(self, descriptor: int, path: Path | None = None) -> None:
        self._descriptor, self.path = descriptor, path
        self._compressor = _compressor(path.suffix.lower()) if path else None
        mode = os.fstat(descriptor).st_mode
        self.is_terminal = os.isatty(descriptor)
        self.is_file = stat.S_ISREG(mode)
        self.is_pipe = stat.S_ISFIFO(mode) or stat.S_ISSOCK(mode)

    def write(self, data: bytes | memoryview) -> None:
        self._put(self._compressor.compress(data) if self._compressor else data)

    @property
    def allows_threads(self) -> bool:
        """Not a pipe or a terminal, whose reader sets the pace, nor a compressor's one stream."""
        is_null = os.path.samestat(os.fstat(self._descriptor), Path(os.devnull).stat())
        return (self.is_file or is_null) and not self._compressor

    @contextmanager
    def direct(self) -> Iterator[int]:
        """The descriptor, for the kernel's threads."""
        try:
            yield self._descriptor
        except OSError as error:
            error.filename = self.path and str(self.path)
            raise

    def check_reader(self) -> None:
        """Notice that `head` has left, though the next write may be hours away."""
        if self.is_pipe:
            poll = select.poll()
            poll.register(self._descriptor, select.POLLERR | select.POLLHUP)
            if any(events & (select.POLLERR | select.POLLHUP) for _, events in poll.poll(0)):
                raise BrokenPipeError

    def widen(self) -> None:
        """Prepare for much output."""
        if self.is_pipe and hasattr(fcntl, "F_SETPIPE_SZ"):
            with suppress(OSError):
                fcntl.fcntl(self._descriptor, fcntl.F_SETPIPE_SZ, PIPE_BYTES)

    def mark_partial(self) -> None:
        """Keep a file that was cut short under another name: out.csv.gz as out.partial.csv.gz."""
        if self.path and self.is_file:
            stem, dot, endings = self.path.name.partition(".")
            self.path = self.path.with_name(f"{stem}.partial{dot}{endings}")

    def finish(self) -> None:
        if self._compressor:
            self._put(self._compressor.flush())

    def _put(self, data: bytes | memoryview) -> None:
        rest = memoryview(data)
        while rest:
            try:
                rest = rest[os.write(self._descriptor, rest) :]
            except BlockingIOError:  # Whoever shares the descriptor has made it non-blocking.
                select.select([], [self._descriptor], [])
            except OSError as error:
                error.filename = self.path and str(self.path)
                raise


@contextmanager
def open_sink(path: Path | None, *, sync: bool = False) -> Iterator[Sink]:
    """The file at `path`, compressed as its ending says, or else stdout.

    With `sync` it is on the disk before it gets its name.
    """
    if (descriptor := _descriptor_named(path)) is not None:
        yield Sink(descriptor)
        return
    assert path
    try:
        # Renaming would replace a device or a pipe, and not write to it.
        in_place = path.exists() and not path.is_file()
        target = path if in_place else Path(os.path.realpath(path))
        draft = path if in_place else target.with_name(f".cofactor-{os.urandom(4).hex()}.tmp")
        descriptor = os.open(
            draft, os.O_WRONLY | (0 if in_place else os.O_CREAT | os.O_EXCL), 0o666
        )
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
    try:
        try:
            sink = Sink(descriptor, path)
            if not in_place and target.exists():
                draft.chmod(stat.S_IMODE(target.stat().st_mode))
            yield sink
            sink.finish()
            if sync and not in_place:
                os.fsync(descriptor)
        finally:
            os.close(descriptor)
        if not in_place:
            _rename(draft, sink.path if sink.path and sink.path != path else target)
    finally:
        if not in_place:
            draft.unlink(missing_ok=True)


def _descriptor_named(path: Path | None) -> int | None:
    """One that is open already. It may append to a file, which renaming would replace."""
    if path is None:
        return STDOUT
    if str(path.parent) in ("/dev/fd", "/proc/self/fd") and path.exists():
        return int(path.name) if path.name.isdigit() else None
    return {"-": STDOUT, "/dev/stdout": STDOUT, "/dev/stderr": STDERR}.get(str(path))


def _rename(draft: Path, target: Path) -> None:
    try:
        draft.replace(target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(target)) from None


def _compressor(ending: str) -> Compressor | None:
    """Each at a fast level: lists of solutions repeat themselves, and are long."""
    if ending == ".gz":
        import zlib

        return zlib.compressobj(3, wbits=16 + zlib.MAX_WBITS)
    if ending == ".xz":
        import lzma

        return lzma.LZMACompressor(preset=1)
    if ending == ".bz2":
        import bz2

        return bz2.BZ2Compressor(1)
    if ending in (".zst", ".zip", ".lz4", ".7z"):
        raise InputError(f"cannot compress as {ending}: choose .gz, .xz or .bz2, or use a pipe")
    return None
