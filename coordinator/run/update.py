"""What a running job reports to the one who waits for it."""

from typing import NamedTuple

from cofactor.common.tasks import Fragment

INTERVAL = 0.2
"""The most seconds between two updates."""


class Update(NamedTuple):
    fragments: list[Fragment]
    """The new ones, in the order of their commits."""
    progress: float
    tasks_done: int
    tasks_open: int
    workers: int
