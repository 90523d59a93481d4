"""The contract of both engines: (sub-formula, budget) -> (fragment, child tasks)."""

import os
from collections.abc import Callable, Sequence
from typing import Protocol

from cofactor.common.tasks import Fragment, Task
from cofactor.kernel import search

Log = Callable[[str], object]
"""Takes a line for people about a step that has just ended. Its details follow, indented."""

MINIMAL_MARK = b"minimal"
"""Begins the plans and payloads of the engine for minimal solutions, and those of no other."""


class Engine(Protocol):
    """Works on one job, a task at a time, and knows nothing of Redis.

    A fragment may refer to the engine's earlier ones. So drop the engine if one of its fragments
    is not committed, or if a task is left without `hand_back`.
    """

    def start(self, task: Task, alone: bool = False) -> None:
        """Take up a task. Raises JobError if it is damaged.

        For a fragment that must stand `alone`, the engine first forgets all nodes that it made.
        """

    def run(self, seconds: float) -> bool:
        """Search for about so long. Where a pause falls has no effect on the result.

        True means that `hand_back` is due: the task is finished, has used up the job's task
        budget, or its fragment has grown large.
        """

    def hand_back(self, grain: float = 0.0) -> tuple[Fragment, list[Task]]:
        """End the task, at any time. Its open branches become children, the next one first.

        A branch that has had less than the share `grain` of the task's time may be finished first.
        """

    def export_counts(self) -> bytes:
        """The newly cached counts that other workers are likely to need. Empty if there are none.

        The first call turns the collecting on. Only count-only jobs have any.
        """

    def import_counts(self, counts: bytes) -> None:
        """Take in what another engine with the same plan exported."""

    @property
    def gains_from_counts(self) -> bool:
        """Whether the imported counts have been of use lately."""

    @property
    def repetitions(self) -> int:
        """How often it has found that it computes, or needs, most of the counts that it imports."""

    @property
    def share_done(self) -> float:
        """An estimate for the running task, from 0 to 1. It may fall."""

    @property
    def statistics(self) -> dict[str, int]:
        """Its counters, by names that may change."""

    @property
    def cache_bytes(self) -> int: ...

    @property
    def cache_capacity(self) -> int:
        """Less than the options ask for, if the process is short of addresses."""


def new_session() -> str:
    return os.urandom(8).hex()


def unpack(
    piece: search.Piece, task: Task, session: str, alone: bool = False
) -> tuple[Fragment, list[Task]]:
    """Turn what the kernel's builder made into the contract's records."""
    holes: Sequence[tuple[bytes, bytes, float]] = piece.holes
    own = _mark_of(task) if alone else ""
    children = [Task(key.hex() + own, payload, share) for key, payload, share in holes]
    fragment = Fragment(
        task=task.id,
        session=session,
        first=piece.first,
        end=piece.end,
        root=piece.root,
        nodes=piece.nodes,
        leaves=piece.leaves,
        tally=piece.tally,
        children=tuple(child.id for child in children),
        alone=alone,
    )
    # Large tasks first spread the work soonest, and small ones first keep the fewest waiting.
    return fragment, sorted(children, key=lambda child: child.share if alone else -child.share)


def _mark_of(task: Task) -> str:
    from hashlib import blake2b

    return blake2b(task.id.encode(), digest_size=16).hexdigest()
