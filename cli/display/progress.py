"""One line on a terminal that shows how far a search or a listing has got."""

from __future__ import annotations

import math
import os
from collections.abc import Sequence
from typing import TYPE_CHECKING, Self

from cofactor.api.progress import Reporter
from cofactor.common import defaults
from cofactor.formats.output.sink import STDERR

from .console import say
from .stats import StatsPrinter

if TYPE_CHECKING:
    from .live import Bar


class Progress(Reporter):
    """Draws on stderr if that is a terminal, and leaves nothing behind."""

    def __init__(self, stats: bool = False) -> None:
        super().__init__(defaults.PROGRESS_DELAY if os.isatty(STDERR) else math.inf)
        self.log = StatsPrinter() if stats else None
        self._bar: Bar | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.clear()

    def note(self, text: str) -> None:
        self.clear()
        say(f"note: {text}")

    def clear(self) -> None:
        """Make way for other output."""
        if self._bar:
            bar, self._bar = self._bar, None
            bar.close()

    def _draw(self, share: float, facts: Sequence[str]) -> None:
        from .live import Bar

        self._bar = self._bar or Bar()
        self._bar.show(share, tuple(facts))
