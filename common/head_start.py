"""What a process that began a search by itself passes on to the workers."""

from collections.abc import Sequence
from typing import NamedTuple

from .tasks import Task


class Opening(NamedTuple):
    plan: bytes
    open: Sequence[Task]
    """The next one first, each with its share of the whole job."""
    closed: Sequence[str]
    """It keeps their fragments itself. No worker may do one of them again."""
    progress: float
