"""Prints results as Markdown, a row at a time."""

import platform
import re
from pathlib import Path

from cofactor.common.machine import usable_cores


class Table:
    def __init__(self, title, columns):
        print(f"\n## {title}\n")
        self.add(*columns)
        print("|---|" + "--:|" * (len(columns) - 1))

    def add(self, *cells):
        print("| " + " | ".join(map(_cell, cells)) + " |", flush=True)


def _cell(value):
    if isinstance(value, float):
        return f"{value:.2f}" if value < 100 else f"{value:,.0f}"
    return f"{value:,}" if isinstance(value, int) else str(value)


def verdict(what, ratio, *, at_least=0, at_most=None):
    holds = ratio >= at_least and (at_most is None or ratio <= at_most)
    target = f"at least {at_least:g}" if at_most is None else f"at most {at_most:g}"
    print(
        f"- {what}: {_cell(ratio)}. Target {target}: {'holds' if holds else 'MISSED'}.", flush=True
    )


def machine():
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    processor = model[1] if model else platform.machine()
    software = f"{platform.system()}, Python {platform.python_version()}"
    return f"{processor}, {usable_cores()} cores, {software}"
