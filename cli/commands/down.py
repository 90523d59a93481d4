from cofactor.cli.display.console import say
from cofactor.coordinator.cluster.local import LocalCluster


def down() -> None:
    """Stop the local cluster. Its jobs stay on disk, and go on when it is next used.

    Example: cofactor down
    """
    cluster = LocalCluster()
    if cluster.stop():
        say(f"the local cluster has stopped; its jobs are kept in {cluster.home}")
    else:
        say("the local cluster is not running")
