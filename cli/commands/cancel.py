from cofactor.cli.cluster import with_job
from cofactor.cli.display.console import say
from cofactor.cli.options import JobId, Redis


def cancel(job: JobId, redis: Redis = None) -> None:
    """Stop a job and keep what is done, for `results` or `resume`.

    Example: cofactor cancel 3f9c2a71d0be
    """
    say(f"job {job} is {with_job(redis, job, lambda found: found.cancel())}")
