"""One line on a terminal that shows how far a search or a listing has got."""

from __future__ import annotations

import os
import time
from typing import TYPE_CHECKING, Self

from cofactor.api.question import Watcher
from cofactor.common import defaults
from cofactor.common.numbers import plural
from cofactor.formats.output.sink import STDERR

from .console import say
from .stats import StatsPrinter

if TYPE_CHECKING:
    from rich.console import RenderableType
    from rich.live import Live

    from cofactor.common.status import JobStatus


def clock(seconds: float) -> str:
    minutes, second = divmod(int(seconds), 60)
    hours, minute = divmod(minutes, 60)
    return f"{hours}:{minute:02}:{second:02}" if hours else f"{minute}:{second:02}"


def _bar(share: float, *facts: str) -> RenderableType:
    from rich.progress_bar import ProgressBar
    from rich.table import Table
    from rich.text import Text

    line = Table.grid(padding=(0, 1))
    text = Text("  ".join([f"{int(100 * share):3}%", *facts]), no_wrap=True, overflow="ellipsis")
    line.add_row(ProgressBar(total=1, completed=share, width=10), text)
    return line


def _draw(status: JobStatus) -> RenderableType:
    found = plural(status.lower_bound, "solution")
    return _bar(
        status.progress,
        found if status.state == "done" else f">= {found}",
        f"{status.tasks_done:,}/{status.tasks_done + status.tasks_open:,} tasks",
        plural(status.workers, "worker"),
        clock(status.seconds),
    )


class Progress(Watcher):
    """Draws on stderr if that is a terminal, and leaves nothing behind."""

    def __init__(self, stats: bool = False) -> None:
        self.log = StatsPrinter() if stats else None
        self._began = time.monotonic()
        self._next = self._began + defaults.PROGRESS_DELAY if os.isatty(STDERR) else float("inf")
        self._live: Live | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.clear()

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._began

    @property
    def is_due(self) -> bool:
        return time.monotonic() >= self._next

    def show_job(self, status: JobStatus) -> None:
        self._show(_draw(status))

    def show_step(self, share: float, text: str) -> None:
        self._show(_bar(share, text, clock(self.seconds)))

    def note(self, text: str) -> None:
        self.clear()
        say(f"note: {text}")

    def _show(self, picture: RenderableType) -> None:
        if not self._live:
            from rich.console import Console
            from rich.live import Live

            console = Console(stderr=True)
            self._live = Live(
                console=console, auto_refresh=False, transient=True, redirect_stdout=False
            )
            self._live.start()
            console.show_cursor()  # A kill would leave it hidden.
        self._live.update(picture, refresh=True)
        self._next = time.monotonic() + defaults.PROGRESS_REFRESH

    def clear(self) -> None:
        """Make way for other output."""
        if self._live:
            live, self._live = self._live, None
            live.stop()
