"""What a command tells its user besides results: messages and the exit code."""

import sys
from enum import IntEnum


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
    print(f"cofactor: {message}", file=sys.stderr, flush=True)
