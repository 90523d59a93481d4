"""Find, count and sample all solutions of a CNF formula.

>>> import cofactor
>>> cofactor.solve([[1, 2], [-1, 3]]).count
4
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.2.0"

__all__ = [
    "AsyncStream",
    "Client",
    "CofactorError",
    "IncompleteError",
    "InputError",
    "InputWarning",
    "Job",
    "JobError",
    "JobStatus",
    "NotForcedError",
    "ServerError",
    "Solutions",
    "Stream",
    "WorkerStatus",
    "convert",
    "count",
    "cover",
    "load",
    "solve",
    "stream",
    "weighted_count",
    "why",
]

if TYPE_CHECKING:
    from cofactor import algebra as algebra
    from cofactor.api.async_stream import AsyncStream
    from cofactor.api.client import Client
    from cofactor.api.functions import convert, count, cover, load, solve, stream, weighted_count
    from cofactor.api.job import Job
    from cofactor.api.reasons import why
    from cofactor.api.solutions import Solutions
    from cofactor.api.stream import Stream
    from cofactor.common.errors import (
        CofactorError,
        IncompleteError,
        InputError,
        InputWarning,
        JobError,
        NotForcedError,
        ServerError,
    )
    from cofactor.common.status import JobStatus, WorkerStatus
else:
    # Each name is loaded when it is first used: `Client` alone brings in redis and rq.
    _HOMES = dict.fromkeys(__all__, ".common.errors") | {
        "AsyncStream": ".api.async_stream",
        "Client": ".api.client",
        "Job": ".api.job",
        "JobStatus": ".common.status",
        "Solutions": ".api.solutions",
        "Stream": ".api.stream",
        "WorkerStatus": ".common.status",
        "convert": ".api.functions",
        "count": ".api.functions",
        "cover": ".api.functions",
        "load": ".api.functions",
        "solve": ".api.functions",
        "stream": ".api.functions",
        "weighted_count": ".api.functions",
        "why": ".api.reasons",
    }

    def __getattr__(name):
        if name == "algebra":
            return import_module(".algebra", __name__)
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(_HOMES[name], __name__), name)

    def __dir__():
        return [*__all__, "__version__", "algebra"]
