"""How the commands log. A library call never comes here: it leaves logging to its caller."""

import logging
import os


def log_as_service() -> None:
    """One line an event. COFACTOR_DEBUG=1 adds a line for each task."""
    level = logging.DEBUG if os.environ.get("COFACTOR_DEBUG") else logging.INFO
    _log_to_stderr("%(asctime)s %(levelname)s %(message)s", level)


def log_as_command() -> None:
    _log_to_stderr("cofactor: warning: %(message)s", logging.WARNING)


def _log_to_stderr(form: str, level: int) -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(logging.Formatter(form, "%Y-%m-%d %H:%M:%S"))
    log = logging.getLogger("cofactor")
    log.handlers = [handler]
    log.setLevel(level)
