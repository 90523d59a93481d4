"""What a running job reports to the one who waits for it."""

from typing import NamedTuple

from cofactor.common.tasks import Fragment


class Update(NamedTuple):
    fragments: list[Fragment]
    """The new ones, in the order of their commits."""
    progress: float
    tasks_done: int
    tasks_open: int
    workers: int
    starts_over: bool = False
    """The server has lost fragments that came before. A stream never gets such an update."""
    interrupted: bool = False
    """Ctrl-C is raised next."""
