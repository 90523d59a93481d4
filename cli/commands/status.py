from typing import Annotated

import typer

from cofactor.cli.cluster import with_client
from cofactor.cli.display.console import Exit
from cofactor.cli.options import Redis

Job = Annotated[
    str | None,
    typer.Argument(metavar="JOB", help="A job's id. Without one, show all jobs and workers."),
]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON object, on one line.")]
Watch = Annotated[
    bool, typer.Option("--watch", help="Keep it up to date, until the job stops or Ctrl-C.")
]


def status(job: Job = None, json: Json = False, watch: Watch = False, redis: Redis = None) -> None:
    """Show how far a job has got, or all jobs and workers.

    With --watch it exits with 1 if the job fails, and with 3 if it is cancelled.

    Example: cofactor status 3f9c2a71d0be --watch
    """
    from cofactor.cli.watch import show_cluster, show_job

    if job is None:
        return with_client(redis, lambda client: show_cluster(client, json, watch))
    state = with_client(redis, lambda client: show_job(client, job, json, watch))
    if watch and state != "done":
        raise typer.Exit(Exit.FAILED if state == "failed" else Exit.INCOMPLETE)
    return None
