"""How long a worker searches before it looks up. All times are in seconds."""

SLICE = 0.02
"""Between two looks at the clock, the stop flag and other workers' counts."""
CHECKPOINT = 10.0
"""The most that a task runs, and so the most work that a crash costs."""
FIRST_CHECKPOINT = 0.3
"""For a job whose answers are wanted early. It grows with the job's age."""
IDLE_WAIT = 1
"""An idle worker blocks for so long, and then asks for work anew."""
TURN = 1.0
"""A task may run so long before it makes way for a job that has been served less."""


def checkpoint(eager_for: float | None, losses: int) -> float:
    """A task that was lost gets a much shorter run, so that bad luck cannot lose it many times."""
    usual = CHECKPOINT if eager_for is None else min(max(eager_for, FIRST_CHECKPOINT), CHECKPOINT)
    return max(usual / 4.0**losses, SLICE)


def poll_interval(age: float) -> float:
    """Between two questions to Redis of whether a task of this age should be handed back."""
    return min(max(age / 4, SLICE), 0.1)
