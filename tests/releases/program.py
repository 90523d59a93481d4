"""A user's program, which prints what it gets from the release that runs it.

python program.py PART..., each named after the release that added what it uses.
Lists are sorted, since no release promised the order of a new search.
"""

import asyncio
import sys
import warnings
from fractions import Fraction

from pysat.formula import CNF, Atom

import cofactor
from cofactor import algebra

BICYCLE, LAWN, CLAUSES = "examples/bicycle.cnf", "examples/lawn.cnf", [[1, 2], [-1, 3]]


class Encoder:
    def __iter__(self):
        return iter(CLAUSES)


def error_of(call, *arguments, **keywords):
    try:
        call(*arguments, **keywords)
    except Exception as error:
        public = [getattr(cofactor, name) for name in cofactor.__all__] + [TypeError, IndexError]
        return next(kind.__name__ for kind in type(error).__mro__ if kind in public)
    raise AssertionError("nothing was raised")


async def with_a_client():
    async with cofactor.Client() as client:
        job = await client.submit(BICYCLE, assume=["Motor"], n0=2, task_budget=3)
        counted = await client.submit(source=CLAUSES, count_only=True, timeout=600)
        found, status = await job.results(), await counted.wait()
        states = [await job.cancel(), await job.resume(), (await job.status()).state]
        await job.delete()
        await (await client.job(counted.id)).delete()
        return sorted(found), status.count, status.lower_bound, states, await client.jobs()


def first():
    found = cofactor.solve(BICYCLE, workers=1)
    yield found.count, len(found), sorted(found), list(found.variables), dict(found.names)
    yield found.marginals(), sorted(found.given(["Motor", "-Rack"])), found[3] in found
    yield all(row in found for row in found.sample(9, seed=1)), found[::-1] == list(reversed(found))
    yield sum(2 ** (16 - len(cube)) for cube in found.cubes())
    yield cofactor.count(CLAUSES, variables=5, project=[1, 2, 5], assume=[-1], memory=1 << 26)
    yield cofactor.count(source=CLAUSES, engine="reference", split="clause", n0=1, timeout=600)
    yield cofactor.count(iter(CLAUSES)), cofactor.count(CNF(from_clauses=CLAUSES), no_project=True)
    weighted = CNF(from_file=LAWN)
    yield cofactor.count(weighted), cofactor.solve(weighted).marginals()
    yield cofactor.count(LAWN, ignore_weights=True, lenient=True)
    yield error_of(cofactor.count, "absent.cnf"), error_of(cofactor.count, LAWN)
    yield error_of(cofactor.count, CLAUSES, unknown=1), error_of(found.given, ["Motr"])
    x, y, z = algebra.variables("x y z")
    yield repr(algebra.cofactors(x & y | z, x))
    yield asyncio.run(with_a_client())


def second():
    lawn = cofactor.solve(LAWN).given(["Wet"])
    yield lawn.weight(), lawn.marginals(), lawn.best(2), lawn.best(1, costs={1: 2, 2: 1})
    yield lawn.marginals({1: Fraction(1, 3)}), len(lawn.sample(3, weights={1: "0.5"}))
    yield cofactor.weighted_count(CLAUSES, {1: "0.3"}), cofactor.weighted_count(CNF(from_file=LAWN))
    yield cofactor.count([], xors=[[1, 2]], at_least=[([1, 2, 3], 2)], at_most=[([3, 4], 1)])
    yield cofactor.count(Atom("a") | Atom("b")), cofactor.count("p cnf 2 0", no_helpers=True)
    yield sorted(cofactor.solve(CLAUSES).sample(4, distinct=True))
    yield [len(row) for row in cofactor.solve(CLAUSES, project=[1], extend=True)]
    yield len(cofactor.cover([], 2, variables=10, seed=1)), len(cofactor.solve(CLAUSES).cover(3))
    with cofactor.stream(BICYCLE, workers=1) as rows:
        yield list(rows.variables), sorted(rows)


def only_first():
    """The second release refused it by mistake."""
    yield cofactor.count(Encoder())


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    for part in sys.argv[1:]:
        print(*globals()[part](), sep="\n")
