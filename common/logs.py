"""How a service logs. A library call never comes here: it leaves logging to its caller."""

import logging
import os


def log_as_service() -> None:
    """One line an event, on stderr. COFACTOR_DEBUG=1 adds a line for each task."""
    handler = logging.StreamHandler()
    handler.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(message)s", "%F %T"))
    log = logging.getLogger("cofactor")
    log.addHandler(handler)
    log.setLevel(logging.DEBUG if os.environ.get("COFACTOR_DEBUG") else logging.INFO)
