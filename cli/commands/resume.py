from ..cluster import with_job
from ..console import say
from ..options import JobId, Redis


def resume(job: JobId, redis: Redis = None) -> None:
    """Go on with a cancelled or failed job from where it stopped.

    Example: cofactor resume 3f9c2a71d0be
    """
    say(f"job {job} is {with_job(redis, job, lambda found: found.resume())}")
