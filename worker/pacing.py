"""How long a worker searches before it looks up. All times are in seconds."""

from cofactor.common import defaults


def checkpoint(eager_for: float | None, losses: int) -> float:
    """A task that was lost gets a much shorter run, so that bad luck cannot lose it many times."""
    usual = (
        defaults.CHECKPOINT
        if eager_for is None
        else min(max(eager_for, defaults.FIRST_CHECKPOINT), defaults.CHECKPOINT)
    )
    return max(usual / 4.0**losses, defaults.SLICE)


def poll_interval(age: float) -> float:
    """Between two questions to Redis of whether a task of this age should be handed back."""
    return min(max(age / 4, defaults.SLICE), 0.1)
