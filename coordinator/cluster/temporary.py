"""A server and workers for one job, which leave no process and no file behind."""

import os
import shutil
import signal
import subprocess
import tempfile
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Self

from cofactor.common.errors import ServerError

from . import embedded


class TemporaryCluster:
    def __enter__(self) -> Self:
        self._process: subprocess.Popen[bytes] | None = None
        self._ready = False
        self._log = tempfile.TemporaryFile()
        self._folder = Path(tempfile.mkdtemp("", "cofactor-", embedded.short_temporary_folder()))
        self.url = embedded.socket_url(self._folder / embedded.SOCKET)
        return self

    def start(self, workers: int, cache_files: Sequence[int] = ()) -> None:
        """Returns at once. In a session of its own, the cluster does not get the user's Ctrl-C."""
        command, environment = embedded.process_command(
            "temporary", self._folder / embedded.SOCKET, workers, *cache_files
        )
        self._process = subprocess.Popen(
            command,
            env=environment,
            bufsize=0,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._log,
            pass_fds=cache_files,
            start_new_session=True,
        )
        assert self._process.stdout
        os.set_blocking(self._process.stdout.fileno(), False)

    def is_ready(self) -> bool:
        assert self._process and self._process.stdout
        if not self._ready:
            self.check()
            self._ready = bool(self._process.stdout.read(1))
        return self._ready

    def check(self) -> None:
        """Raises ServerError if the cluster has ended."""
        if self._process and self._process.poll() is not None:
            raise self.failure()

    def failure(self) -> ServerError:
        """For a cluster that has ended, or whose server has died with the job."""
        lines = os.pread(self._log.fileno(), 1 << 20, 0).decode(errors="replace").splitlines()
        news = [line for line in lines if " INFO " not in line and "overcommit" not in line]
        return ServerError(
            f"the embedded server ended early{f' ({news[-1]})' if news else ''}: "
            "--workers 1 needs no server, and a job from `submit` survives a crash"
        )

    def __exit__(self, *_: object) -> None:
        try:
            if self._process:
                with self._process:
                    self._stop(self._process)
        finally:
            self._log.close()
            shutil.rmtree(self._folder, ignore_errors=True)

    @staticmethod
    def _stop(process: "subprocess.Popen[bytes]") -> None:
        """The process reaps its children itself: a container may have no init that would."""
        process.terminate()
        with suppress(subprocess.TimeoutExpired):
            process.wait(5)
        if process.returncode != 0:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(process.pid, signal.SIGKILL)
