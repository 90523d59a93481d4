from typing import Annotated

from cofactor.cli.cluster import start_service
from cofactor.cli.options import PLACE, Memory, Redis, option
from cofactor.common.machine import usable_cores
from cofactor.common.tasks import Options


def worker(
    redis: Redis = None,
    processes: Annotated[
        int | None,
        option(PLACE, "How many workers to run.", min=1, metavar="N", show_default="one a core"),
    ] = None,
    memory: Memory = None,
) -> None:
    """Run RQ workers, and replace any that dies. On SIGTERM they hand back their work.

    Example: cofactor worker --redis redis://localhost --processes 4
    """
    url = start_service(redis)

    from cofactor.worker.pool import serve

    serve(url, processes or usable_cores(), Options(memory=memory).memory)
