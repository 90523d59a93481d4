"""A job's solutions in portions as they are found, for a caller who keeps none of them."""

from collections.abc import Generator

from cofactor.answers.answer import require_complete
from cofactor.answers.feed import Feed
from cofactor.common.formula import Formula
from cofactor.common.graph.segments import Segments
from cofactor.common.tasks import Options

from .launch import run_job
from .update import gather


def portions(
    formula: Formula,
    options: Options,
    *,
    redis: str | None,
    workers: int | None,
    timeout: float | None,
) -> Generator[Segments, None, None]:
    """One comes several times a second, if only an empty one. Closing it ends the search."""
    feed = Feed(formula, options.memory)
    with run_job(
        formula, options, redis=redis, workers=workers, timeout=timeout, eager=True
    ) as updates:
        for _ in gather(updates, feed):
            if feed.complete:
                break
            yield feed.news()
    yield feed.news()
    require_complete(feed)
