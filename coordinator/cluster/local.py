"""The cluster that `submit` starts when no server is named. It outlives the command.

Its processes all hold a lock on one file for as long as they live. So the lock tells whether it
runs, and no two servers ever write to the same data. The file names their process group, but a
home may be shared, and on another machine that number is another process's.
"""

import fcntl
import hashlib
import logging
import os
import signal
import subprocess
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TextIO

from cofactor.common import defaults
from cofactor.common.archive.location import S3, home
from cofactor.common.errors import ServerError
from cofactor.common.machine import usable_cores

from . import embedded

log = logging.getLogger("cofactor")


class LocalCluster:
    def __init__(self) -> None:
        self.home = home()
        self._data = self.home / "data"
        self._log = self.home / "cluster.log"
        self._credentials = self.home / "credentials.sha256"
        folder = self.home / "run"
        if not embedded.fits(folder):
            name = hashlib.sha256(os.fsencode(self.home)).hexdigest()[:16]
            folder = Path("/tmp") / f"cofactor-{os.getuid()}-{name}"
        self._socket = folder / embedded.SOCKET
        self.url = embedded.socket_url(self._socket)

    @property
    def exists(self) -> bool:
        """Whether it was ever started."""
        return self._data.exists()

    def start(self) -> None:
        """Return once it answers, having started it unless it runs."""
        try:
            with self._turn() as alive:
                self._make_owner_only(self._data)
                self._make_owner_only(self._socket.parent)
                heard = time.monotonic()
                while (state := embedded.ping(self._socket)) != "ready":
                    if not self._runs(alive):
                        return self._bring_up(alive)
                    if state == "loading":
                        heard = time.monotonic()
                    elif time.monotonic() - heard > defaults.LOCAL_SILENCE:
                        raise ServerError(
                            f"the local cluster does not answer: see {self._log}, "
                            "run `cofactor down` and try again"
                        )
                    time.sleep(0.05)
        except OSError as error:
            raise ServerError(
                f"the local cluster cannot use {error.filename or self.home}: {error.strerror}. "
                "Set COFACTOR_HOME to another folder"
            ) from None

    def share_credentials(self, archive: str | None) -> None:
        """Restart it if its workers would reach this archive with other AWS_* variables."""
        if not archive or not archive.startswith(S3):
            return
        with suppress(OSError):
            if self._credentials.read_text() == _digest_of_credentials():
                return
        log.warning("the local cluster restarts, to take this command's AWS_* variables")
        self.stop()
        self.start()

    def stop(self) -> bool:
        """Workers hand back their work, and the server saves it. False if it was not running."""
        if not self.exists:
            return False
        with self._turn() as alive:
            if running := self._runs(alive):
                if group := _group(alive):  # A cluster whose starter died first ends by itself.
                    _terminate(group)
                fcntl.flock(alive, fcntl.LOCK_EX)
            with suppress(OSError):
                self._socket.unlink(missing_ok=True)
                self._socket.parent.rmdir()
            return running

    @contextmanager
    def _turn(self) -> Iterator[TextIO]:
        """One command at a time starts or stops the cluster. Gives the file that it locks."""
        self.home.mkdir(mode=0o700, parents=True, exist_ok=True)
        with (self.home / "turn.lock").open("a") as turn:
            fcntl.flock(turn, fcntl.LOCK_EX)
            with (self.home / "cluster.pid").open("a+") as alive:
                yield alive

    def _runs(self, alive: TextIO) -> bool:
        """If not, this process now holds the lock. Raises ServerError if it runs elsewhere."""
        deadline = time.monotonic() + defaults.LOCAL_EXIT
        while not _try_lock(alive):
            group = _group(alive)
            if not group or os.fsencode(self._socket) in _command_lines(group):
                return True
            if time.monotonic() > deadline:
                raise ServerError(
                    f"the cluster of {self.home} runs on another machine or in another container, "
                    f"as process {group}: run `cofactor down` there, or give each machine its "
                    "own COFACTOR_HOME"
                )
            time.sleep(0.05)
        return False

    @staticmethod
    def _make_owner_only(folder: Path) -> None:
        folder.mkdir(mode=0o700, exist_ok=True)
        if folder.lstat().st_uid != os.getuid():
            raise ServerError(f"{folder} is another user's: set COFACTOR_HOME to a folder of yours")
        folder.chmod(0o700)

    def _bring_up(self, alive: TextIO) -> None:
        from . import data, programs

        programs.choose(data.writer(self._data))  # Here its error still reaches the user.
        data.mend(self._data, thorough=False)
        if self._spawn(alive) or (data.mend(self._data, thorough=True) and self._spawn(alive)):
            return
        raise ServerError(f"the local cluster did not start: {self._log} says why")

    def _spawn(self, alive: TextIO) -> bool:
        """False if it has ended again."""
        if self._log.exists() and self._log.stat().st_size > defaults.LOCAL_LOG_BYTES:
            self._log.replace(self._log.with_suffix(".log.old"))
        command, environment = embedded.process_command(
            "local", self._socket, usable_cores(), self._data
        )
        alive.truncate(0)
        self._credentials.touch(0o600)
        self._credentials.write_text(_digest_of_credentials())
        with self._log.open("ab") as errors:
            process = subprocess.Popen(
                command,
                env=environment | {"COFACTOR_HOME": str(self.home)},
                cwd=self.home,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=errors,
                pass_fds=[alive.fileno()],
                start_new_session=True,
            )
        print(process.pid, file=alive, flush=True)
        threading.Thread(target=process.wait, daemon=True).start()  # leaves no zombie in a notebook
        assert process.stdout
        with process.stdout:
            if process.stdout.read(1):
                return True
        process.wait()
        return False


def _digest_of_credentials() -> str:
    variables = sorted(item for item in os.environ.items() if item[0].startswith("AWS_"))
    return hashlib.sha256(ascii(variables).encode()).hexdigest()


def _group(alive: TextIO) -> int:
    alive.seek(0)
    return int(alive.read() or 0)


def _command_lines(group: int) -> bytes:
    """Of this machine's processes in that group. macOS has no /proc, and a container no ps."""
    if not Path("/proc/self").exists():
        command = ["ps", "-ww", "-o", "args=", "-g", str(group)]
        return subprocess.run(command, capture_output=True).stdout
    lines = []
    for process in Path("/proc").iterdir():
        with suppress(OSError, ValueError):
            if os.getpgid(int(process.name)) == group:
                lines.append((process / "cmdline").read_bytes())
    return b"\n".join(lines)


def _terminate(pid: int) -> None:
    try:
        os.kill(pid, signal.SIGTERM)
    except ProcessLookupError:  # It was killed, and its children are left.
        with suppress(ProcessLookupError):
            os.killpg(pid, signal.SIGTERM)


def _try_lock(file: TextIO) -> bool:
    try:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    return True
