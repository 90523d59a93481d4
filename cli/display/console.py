"""What a command tells its user besides results: messages and the exit code."""

import os
import sys
from enum import IntEnum

from cofactor.formats.output.sink import STDERR, STDOUT


class Exit(IntEnum):
    ANSWERED = 0
    FAILED = 1
    BAD_INPUT = 2
    INCOMPLETE = 3
    SATISFIABLE = 10
    UNSATISFIABLE = 20
    INTERRUPTED = 130


def say(message: str) -> None:
    """Write a message to stderr, so that it never mixes with results."""
    try:
        print(f"cofactor: {message}", file=sys.stderr, flush=True)
    except OSError:  # A full log must not cost the answer, or change the exit code.
        discard(STDERR)


def discard(descriptor: int) -> None:
    """Send all that is written to it from now on nowhere."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)
    os.set_inheritable(descriptor, True)


def open_closed_streams() -> None:
    """Or else the next file opened would take a closed one's place, and get its output."""
    if not sys.stdout:
        discard(STDOUT)
        sys.stdout = os.fdopen(STDOUT, "w")
    if not sys.stderr:
        discard(STDERR)
        sys.stderr = os.fdopen(STDERR, "w")
