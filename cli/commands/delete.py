from cofactor.cli.cluster import with_job
from cofactor.cli.options import JobId, Redis


def delete(job: JobId, redis: Redis = None) -> None:
    """Stop a job and remove every key of it, its results too.

    Example: cofactor delete 3f9c2a71d0be
    """
    with_job(redis, job, lambda found: found.delete())
