"""Seeds, as callers of numpy and of `random` are used to giving them."""

from __future__ import annotations

import operator
import os
from typing import TYPE_CHECKING, Any, SupportsIndex, TypeAlias

from cofactor.common.errors import InputError

if TYPE_CHECKING:
    from random import Random

    from numpy.random import BitGenerator, Generator, RandomState, SeedSequence

Seed: TypeAlias = (
    "SupportsIndex | Random | Generator | RandomState | BitGenerator | SeedSequence | None"
)

SEED_BYTES = 32


def seed_number(seed: Seed) -> int:
    """A generator is drawn from, so it gives another number the next time."""
    source: Any = seed
    if seed is None:
        return int.from_bytes(os.urandom(SEED_BYTES))
    if isinstance(seed, SupportsIndex):
        return operator.index(seed)
    if hasattr(source, "randbytes"):
        return int.from_bytes(source.randbytes(SEED_BYTES))
    if not type(seed).__module__.startswith("numpy.random"):
        raise InputError(
            f"a seed is a whole number, or a generator of numpy or of random, not {seed!r}"
        )
    from numpy.random import default_rng

    generator = source if hasattr(source, "bytes") else default_rng(source)
    return int.from_bytes(generator.bytes(SEED_BYTES))
