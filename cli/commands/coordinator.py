from typing import Annotated

from cofactor.cli.cluster import start_service
from cofactor.cli.options import PLACE, Redis, option


def coordinator(
    redis: Redis = None,
    metrics: Annotated[
        str | None,
        option(PLACE, "Serve Prometheus metrics at this address.", metavar="HOST:PORT"),
    ] = None,
) -> None:
    """Run the service that recovers lost tasks and sees jobs to their end. Two may run at once.

    Example: cofactor coordinator --redis redis://localhost
    """
    url = start_service(redis)

    from cofactor.coordinator.recovery.service import serve

    serve(url, metrics)
