from cofactor.cli.cluster import with_job
from cofactor.cli.display.console import say
from cofactor.cli.options import JobId, Redis


def resume(job: JobId, redis: Redis = None) -> None:
    """Go on with a cancelled or failed job from where it stopped.

    Example: cofactor resume 3f9c2a71d0be
    """
    say(f"job {job} is {with_job(redis, job, lambda found: found.resume())}")
