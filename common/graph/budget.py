"""How `--memory` is shared out between a cache and the graph in transit.

A job's graph begins as one *core*, in which everything may be shared. Past the core's size, each
fragment *stands alone*: it refers to no other's nodes, so it can be read and dropped by itself.
"""

import os
from dataclasses import replace

from cofactor.common import defaults
from cofactor.common.machine import usable_memory
from cofactor.common.tasks import Fragment, Options
from cofactor.kernel.graph import Arena

from .tally import count_alone


def usual_memory(processes: int) -> int:
    """For each of so many processes on this machine."""
    return int(usable_memory() * defaults.MEMORY_SHARE) // processes


def for_job(options: Options, processes: int = 1) -> Options:
    """The options with the size of the core, and of a fragment, filled in.

    Only a stream's follow this machine. The order of any other list rests on them.
    """
    if options.count_only:
        return options
    memory = options.memory or defaults.FIXED_MEMORY
    if options.streamed and not options.memory:
        memory = min(memory, usual_memory(processes))
    return replace(
        options,
        core_bytes=options.core_bytes or _share(memory, defaults.CORE_SHARE),
        fragment_bytes=fragment_bytes(replace(options, memory=memory)),
    )


def fragment_bytes(options: Options) -> int:
    """The size at which an engine hands a fragment back."""
    share = _share(options.memory or defaults.FIXED_MEMORY, defaults.FRAGMENT_SHARE)
    return min(share, options.fragment_bytes or defaults.FRAGMENT_BYTES)


def cache_bytes(options: Options) -> int:
    """What is left for the cache."""
    memory = options.memory or defaults.FIXED_MEMORY
    if options.count_only:
        return memory
    return memory - min(memory // 2, defaults.TRANSIT_BYTES)


def _share(memory: int, share: float) -> int:
    return max(int(memory * share), defaults.LEAST_FRAGMENT_BYTES)


def core_use(fragment: Fragment, options: Options) -> int:
    """How much of the core a fragment uses up.

    Standing alone costs sharing, which makes a search at worst as long as its list. A stream
    prints that list anyway. In any other job, a fragment with many solutions for its size shows
    that sharing pays, and uses little or even gives room back.
    """
    size = fragment.size
    if options.streamed:
        return size + defaults.ENTRY_BYTES
    if not size or fragment.alone:
        return 0
    solutions = count_alone(fragment)
    if solutions <= defaults.LITTLE_SHARING * size:
        return size
    return size // defaults.CORE_STRETCH if solutions <= defaults.MUCH_SHARING * size else -size


def arena_for_graph(memory: int | None) -> Arena:
    """A reader's. Arrays are charged for their spare capacity, which leaves some for the rest."""
    return Arena(memory or usual_memory(2), spill_folder())


def spill_folder() -> str:
    """/tmp is often held in memory, and /var/tmp never is."""
    for folder in (os.environ.get("TMPDIR"), "/var/tmp"):
        if folder and os.access(folder, os.W_OK):
            return folder
    return "/tmp"
