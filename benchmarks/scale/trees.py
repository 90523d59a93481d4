"""A search tree that is only time: each node splits its work in two at a random point."""

from typing import NamedTuple

from cofactor.kernel import search

GRAIN = 5000
"""Microseconds of work that are finished and not split, as the kernel does with small branches."""
PATIENCE = search.tuning_table()["small_branch_patience"][0]
WORD = 2**64


class Node(NamedTuple):
    work: int
    """Microseconds."""
    seed: int

    def halves(self):
        one, other = ((self.seed * 6364136223846793005 + n) % WORD for n in (1, 2**63 + 3))
        first = 1 + (self.work - 1) * one // WORD
        return Node(first, one ^ one >> 29), Node(self.work - first, other ^ other >> 31)


def cut(node, elapsed, grain):
    """The open branches after so many microseconds of depth-first search, the largest share first.

    A share halves at each level, so like the kernel's it is only a guess. A branch that has had
    less than the share `grain` of the time is finished if that is quick, by the kernel's rule.
    """
    branches, share, small = [], 1.0, grain * elapsed
    while node.work > GRAIN and elapsed < node.work:
        if elapsed < small and node.work - elapsed < PATIENCE * small:
            break
        first, second = node.halves()
        share /= 2
        if elapsed < first.work:
            branches.append((second, share))
            node = first
        else:
            elapsed, node = elapsed - first.work, second
    return branches
