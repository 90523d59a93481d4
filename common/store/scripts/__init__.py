"""Puts each Lua script here together with the key names and the shared functions."""

from functools import cache
from pathlib import Path

from cofactor.common import defaults
from cofactor.common.store import keys

FOLDER = Path(__file__).parent
SHARED = "shared", "stealing", "flow", "crews"


@cache
def source(name: str) -> str:
    """Its first line stays first: that tells Redis whether it may run on a full server."""
    flags, _, body = (FOLDER / f"{name}.lua").read_text().partition("\n")
    names = [f"local {key} = '{value}'" for key, value in vars(keys).items() if key.isupper()]
    names.append(f"local CREW_SIZE = {defaults.CREW_SIZE}")
    shared = [(FOLDER / f"{file}.lua").read_text() for file in SHARED]
    return "\n".join([flags, *names, *shared, body])
