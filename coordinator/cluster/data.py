"""The local server's files: who wrote them, and mending what a power cut leaves.

The append-only file is a snapshot and then logs of commands. A file system may lengthen a log
before its bytes are on the disk, and the zeros in their place keep the server from starting.
"""

import logging
import mmap
import os
import re
import shutil
import time
from pathlib import Path

from .programs import Release

log = logging.getLogger("cofactor")

SECTOR = bytes(512)
COMMAND, ARGUMENT = re.compile(rb"\*(\d{1,10})\r\n"), re.compile(rb"\$(\d{1,10})\r\n")


def _files(data: Path, kind: str) -> list[Path]:
    """In the order of the manifest. The snapshot's kind is b, and a log's i."""
    folder = data / "appendonlydir"
    manifest = folder / "appendonly.aof.manifest"
    text = manifest.read_text(errors="replace") if manifest.exists() else ""
    named = re.findall(rf"^file (\S+) .*type {kind}\b", text, re.MULTILINE)
    return [folder / name for name in named if (folder / name).exists()]


def writer(data: Path) -> Release | None:
    """The server that wrote the snapshot. Any can read the logs."""
    for snapshot in _files(data, "b"):
        with snapshot.open("rb") as file:
            head = file.read(256)
        for family in ("valkey", "redis"):
            if found := re.search(family.encode() + rb"-ver.(\d+)\.(\d+)", head, re.DOTALL):
                return Release(family, (int(found[1]), int(found[2])))
    return None


def mend(data: Path, *, thorough: bool) -> bool:
    """Cut zeros off the last log, and keep a copy. True if there were any. No server may run.

    Reading all of a log takes seconds, so unless `thorough` only its last byte is suspected.
    """
    logs = _files(data, "i")
    if not logs or not (size := logs[-1].stat().st_size):
        return False
    with logs[-1].open("r+b") as file:
        with mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as text:
            if text[-1] and not thorough:
                return False
            good = _whole_commands(text)
            if good == size or (text[-1] and text.find(SECTOR, good) < 0):
                return False
        copy = data / f"{logs[-1].name}.{time.time_ns()}.damaged"
        with copy.open("xb") as kept:
            shutil.copyfileobj(file, kept)
            kept.flush()
            os.fsync(kept.fileno())
        file.truncate(good)
        os.fsync(file.fileno())
    log.warning(
        "the local cluster's log was damaged, as by a power cut: its last %d bytes are cut off, "
        "and their tasks run again. %s is a copy from before",
        size - good,
        copy,
    )
    return True


def _whole_commands(text: mmap.mmap) -> int:
    """Their bytes. A transaction counts only with its end, since it is one script's changes."""
    good = at = 0
    in_transaction = False
    while command := COMMAND.match(text, at):
        at, name = command.end(), b""
        for _ in range(int(command[1])):
            if not (argument := ARGUMENT.match(text, at)):
                return good
            at = argument.end() + int(argument[1]) + 2
            if text[at - 2 : at] != b"\r\n":
                return good
            name = name or text[argument.end() : at - 2].upper()
        in_transaction = name == b"MULTI" or (in_transaction and name != b"EXEC")
        if not in_transaction:
            good = at
    return good
