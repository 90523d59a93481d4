from typing import Annotated

from cofactor.answers.sources import is_archived
from cofactor.cli.cluster import with_job
from cofactor.cli.options import Redis
from cofactor.cli.parsing.parameters import Argument
from cofactor.common.archive.archive import Archive
from cofactor.common.archive.location import normalize

Job = Annotated[
    str, Argument("JOB", "The id that `submit` printed, or URL/JOB for an archive's files alone.")
]


def delete(job: Job, redis: Redis = None) -> None:
    """Stop a job and remove all of it, from Redis and from its archive.

    Example: cofactor delete 3f9c2a71d0be
    """
    if not is_archived(job):
        return with_job(redis, job, lambda found: found.delete())

    archive = Archive(normalize(job))
    archive.inputs()  # Only a job's own folder may be removed.
    return archive.delete()
