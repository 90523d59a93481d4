from cofactor.cli.cluster import start_service
from cofactor.cli.options import Redis


def coordinator(redis: Redis = None) -> None:
    """Run the service that recovers lost tasks and sees jobs to their end. Two may run at once.

    Example: cofactor coordinator --redis redis://localhost
    """
    url = start_service(redis)

    from cofactor.coordinator.recovery.service import serve

    serve(url)
