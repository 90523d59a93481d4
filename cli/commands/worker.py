from typing import Annotated

from ..cluster import start_service
from ..options import PLACE, Memory, Redis, option


def worker(
    redis: Redis = None,
    processes: Annotated[
        int | None,
        option(PLACE, "Worker processes.", min=1, metavar="N", show_default="the usable cores"),
    ] = None,
    memory: Memory = None,
) -> None:
    """Run RQ workers, and replace any that dies. On SIGTERM they hand back their work.

    Example: cofactor worker --redis redis://localhost --processes 4
    """
    url = start_service(redis)

    from ...common.cores import usable_cores
    from ...common.tasks import Options
    from ...worker.pool import serve

    serve(url, processes or usable_cores(), Options(memory=memory).memory)
