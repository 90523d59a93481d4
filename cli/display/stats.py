"""What --stats prints: a line after each step of the search, with the seconds that it took."""

import sys
import time


class StatsPrinter:
    def __init__(self) -> None:
        self._last = time.monotonic()

    def __call__(self, line: str) -> None:
        now = time.monotonic()
        seconds = "" if line.startswith(" ") else f"{now - self._last:.2f} s"
        self._last = now
        erase = "\r\033[K" if sys.stderr.isatty() else ""  # the progress line
        print(f"{erase}{seconds:>9}  {line}", file=sys.stderr, flush=True)
