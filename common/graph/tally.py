"""A job's count, from the small part of each fragment that counting needs."""

from collections.abc import Iterator
from contextlib import contextmanager

from cofactor.common import defaults
from cofactor.common.errors import CofactorError, JobError
from cofactor.common.tasks import ROOT, Fragment
from cofactor.kernel import graph


@contextmanager
def checked() -> Iterator[None]:
    """Around any call that gives the kernel a fragment, or the first to use one."""
    try:
        yield
    except CofactorError:
        raise
    except (ValueError, TypeError) as error:
        cause = error if isinstance(error, ValueError) else "a field is out of range"
        raise JobError(f"a fragment is damaged ({cause}): run the job again") from error


def count_alone(fragment: Fragment) -> int:
    """The solutions of its task that a fragment holds."""
    tally = graph.Tally(fragment.task)
    with checked():
        tally.add(fragment.task, fragment.tally, fragment.children)
        return tally.count()


class Tally:
    """Once fragments stand alone, its size follows the open tasks and not the finished ones."""

    def __init__(self) -> None:
        self._tally = graph.Tally(ROOT.id)
        self._has_seeds = True
        self._most_nodes = defaults.TALLY_NODES

    def add(self, fragment: Fragment) -> None:
        with checked():
            self._tally.add(fragment.task, fragment.tally, fragment.children)
        if fragment.alone and self._tally.size() > self._most_nodes:
            self._start_from(self.summary())

    @property
    def complete(self) -> bool:
        """Whether no missing fragment could change the count."""
        with checked():
            return self._tally.complete()

    @property
    def count(self) -> int:
        """A lower bound that falls only by `drop_seeds`, and exact once the tally is complete."""
        with checked():
            return self._tally.count()

    @property
    def weight(self) -> "graph.Bounds | None":
        """Of a weighted count-only job, under the kernel's integer weights. A hole weighs 0."""
        with checked():
            return self._tally.weight()

    def drop_seeds(self) -> None:
        self._has_seeds = False
        self._tally.drop_seeds()

    def is_held_back(self, task: str) -> bool:
        """Whether the task's solutions will still be multiplied by another task's new ones."""
        with checked():
            return self._tally.is_held_back(task)

    def summary(self) -> Fragment:
        """One tally for all that were added, good only if all later fragments stand alone."""
        with checked():
            tally, children = self._tally.summary()
        return Fragment(ROOT.id, "", 0, 0, 0, b"", b"", tally, tuple(children))

    def _start_from(self, summary: Fragment) -> None:
        tally = graph.Tally(ROOT.id)
        if not self._has_seeds:
            tally.drop_seeds()
        tally.add(summary.task, summary.tally, summary.children)
        self._tally, self._most_nodes = tally, 2 * tally.size() + defaults.TALLY_NODES
