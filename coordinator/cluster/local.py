"""The cluster that `submit` starts when no server is named. It outlives the command.

Its processes all hold a lock on one file for as long as they live. So the lock tells whether it
runs, with no stale pid to trust, and no two servers ever write to the same data.
"""

import fcntl
import hashlib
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
from cofactor.common.archive.location import home
from cofactor.common.errors import ServerError
from cofactor.common.machine import usable_cores

from . import embedded


class LocalCluster:
    def __init__(self) -> None:
        self.home = home()
        self._data = self.home / "data"
        self._log = self.home / "cluster.log"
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
                    if _try_lock(alive):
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

    def stop(self) -> bool:
        """Workers hand back their work, and the server saves it. False if it was not running."""
        if not self.exists:
            return False
        with self._turn() as alive:
            running = not _try_lock(alive)
            if running:
                alive.seek(0)
                if pid := alive.read():  # A cluster whose starter died first ends by itself.
                    _terminate(int(pid))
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
        with self._log.open("ab") as log:
            process = subprocess.Popen(
                command,
                env=environment | {"COFACTOR_HOME": str(self.home)},
                cwd=self.home,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=log,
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
