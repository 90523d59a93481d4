"""Puts each Lua script here together with the key names and the shared functions."""

from functools import cache
from pathlib import Path

from cofactor.common.store import keys

FOLDER = Path(__file__).parent


@cache
def source(name: str) -> str:
    """Its first line stays first: that tells Redis whether it may run on a full server."""
    flags, _, body = (FOLDER / f"{name}.lua").read_text().partition("\n")
    names = [f"local {key} = '{value}'" for key, value in vars(keys).items() if key.isupper()]
    shared = [(FOLDER / file).read_text() for file in ("shared.lua", "calls.lua", "flow.lua")]
    return "\n".join([flags, *names, *shared, body])
