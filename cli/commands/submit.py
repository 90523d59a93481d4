from typing import Annotated

from cofactor.cli.cluster import with_client
from cofactor.cli.options import PLACE, SEARCH, File, InputOptions, Redis, Search, Timeout, option


def submit(
    file: File,
    inputs: InputOptions,
    search: Search,
    count_only: Annotated[
        bool, option(SEARCH, "Keep no solutions, only their number.", "--count-only")
    ] = False,
    timeout: Timeout = None,
    archive: Annotated[
        str | None,
        option(
            PLACE,
            "Move finished parts from Redis to this folder or s3://BUCKET/PREFIX.",
            metavar="URL",
            envvar="COFACTOR_ARCHIVE",
        ),
    ] = None,
    redis: Redis = None,
) -> None:
    """Queue a job and print its id. With no server named, a local cluster starts and stays.

    Example: cofactor results $(cofactor submit model.cnf) --wait
    """
    formula, settings = inputs.load(file), search._asdict()
    job = with_client(
        redis,
        lambda client: client.submit(
            formula, count_only=count_only, timeout=timeout, archive=archive, **settings
        ),
    )
    print(job.id)
