"""Writes to stdout a pickle of all that the release that runs it can pickle."""

import asyncio
import pickle
import sys

import cofactor
from cofactor import algebra


async def status():
    async with cofactor.Client() as client:
        return await (await client.submit([[1, 2]])).wait()


if __name__ == "__main__":
    x, y = algebra.variables("x y")
    kept = {
        "function": x & ~y,
        "error": cofactor.InputError("bad"),
        "status": asyncio.run(status()),
        "call": cofactor.count,
        "solutions": [],
    }
    if hasattr(cofactor, "load"):  # The first release could not pickle them.
        for found in (
            cofactor.solve("examples/lawn.cnf"),
            cofactor.solve("examples/bicycle.cnf").given(["Motor"]),
            cofactor.solve("examples/bicycle.cnf", project="1-5", extend=True),
        ):
            kept["solutions"].append((found, list(found), dict(found.names), found.weight()))
    pickle.dump(kept, sys.stdout.buffer)
