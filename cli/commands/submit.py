from typing import Annotated, Any

from cofactor.api.question import Question
from cofactor.api.sources import formula_to_search
from cofactor.cli.cluster import with_client
from cofactor.cli.options import PLACE, SEARCH, InputOptions, Redis, Search, Source, option


def submit(
    source: Source,
    inputs: InputOptions,
    search: Search,
    count_only: Annotated[
        bool, option(SEARCH, "Keep no solutions, only their number.", "--count-only")
    ] = False,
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
    # It is read here, where Ctrl-C can end the wait for stdin.
    formula = formula_to_search(Question(source, inputs.problem(), redis=redis))
    settings: dict[str, Any] = search._asdict() | {"count_only": count_only, "archive": archive}
    print(with_client(redis, lambda client: client.submit(formula, **settings)).id)
