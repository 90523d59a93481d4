"""What is redrawn in place on a terminal. Rich is slow to import, so this waits for a use."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.live import Live
from rich.progress_bar import ProgressBar
from rich.table import Table
from rich.text import Text


class Bar:
    """One line on stderr, which leaves nothing behind."""

    def __init__(self) -> None:
        console = Console(stderr=True)
        self._live = Live(
            console=console, auto_refresh=False, transient=True, redirect_stdout=False
        )

    def show(self, share: float, facts: tuple[str, ...]) -> None:
        if not self._live.is_started:
            self._live.start()
            self._live.console.show_cursor()  # A kill would leave it hidden.
        text = "  ".join([f"{int(100 * share):3}%", *facts])
        line = Table.grid(padding=(0, 1))
        bar = ProgressBar(total=1, completed=share, width=10)
        line.add_row(bar, Text(text, no_wrap=True, overflow="ellipsis"))
        self._live.update(line, refresh=True)

    def close(self) -> None:
        self._live.stop()


@contextmanager
def screen() -> Iterator[Callable[[str], None]]:
    """Each text replaces the last on stdout."""
    with Live(auto_refresh=False) as live:
        yield lambda text: live.update(Text(text), refresh=True)
