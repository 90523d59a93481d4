"""The embedded server, on a unix socket in a folder that only its owner can enter."""

import os
import re
import socket
import sys
import tempfile
from pathlib import Path
from typing import Literal
from urllib.parse import quote

from cofactor.common import defaults
from cofactor.common.errors import InputError
from cofactor.common.machine import usable_memory

SOCKET = "redis.sock"
MAX_SOCKET_PATH = 100


def max_memory() -> str:
    """It only refuses new data: a server loads, reads and deletes what it has, however much."""
    size = os.environ.get("COFACTOR_REDIS_MEMORY")
    if size and not re.fullmatch(r"[0-9]{1,12}[kmg]?b?", size.lower()):
        raise InputError(f"COFACTOR_REDIS_MEMORY is {size!r}, and not a size such as 500mb or 4gb")
    return size or str(int(usable_memory() * defaults.SERVER_SHARE))


def command(program: Path, path: Path, data: Path | None) -> list[str]:
    """To listen at `path` alone, with an append-only file in `data` if that is given."""
    settings = {
        "port": 0,
        "unixsocket": path,
        "unixsocketperm": 700,
        "dir": data or path.parent,
        "save": "",
        "appendonly": "yes" if data else "no",
        "maxmemory": max_memory(),
        "maxmemory-policy": "noeviction",
        "proc-title-template": "{title} {unixsocket}",
        "loglevel": "warning",
    }
    return [
        str(program),
        *(w for name, value in settings.items() for w in (f"--{name}", str(value))),
    ]


def socket_url(path: Path) -> str:
    return "unix://" + quote(str(path))


def fits(folder: Path) -> bool:
    return len(os.fsencode(folder / SOCKET)) <= MAX_SOCKET_PATH


def short_temporary_folder() -> Path:
    usual = Path(tempfile.gettempdir())
    return usual if fits(usual / ("x" * 32)) else Path("/tmp")


def ping(path: Path) -> Literal["ready", "loading", "silent"]:
    with socket.socket(socket.AF_UNIX) as probe:
        try:
            probe.settimeout(1)
            probe.connect(str(path))
            probe.sendall(b"PING\r\n")
            reply = probe.recv(16)
        except OSError:
            return "silent"
    return "loading" if reply.startswith(b"-LOADING") else "ready" if reply else "silent"


def process_command(*arguments: object) -> tuple[list[str], dict[str, str]]:
    """The command and environment that run process.py, with the modules that this process sees."""
    path = os.pathsep.join(str(Path(entry).absolute()) for entry in sys.path)
    module = f"{__package__}.process"
    # Settled here, where a bad size can still be reported to the user.
    settings = {"PYTHONPATH": path, "COFACTOR_REDIS_MEMORY": max_memory()}
    return [sys.executable, "-P", "-m", module, *map(str, arguments)], os.environ | settings
