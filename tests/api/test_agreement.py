"""Ways of asking that once gave different answers."""

import asyncio
import inspect
import pickle
import random
from decimal import Decimal
from fractions import Fraction as F

import pytest
from pysat.formula import CNF

import cofactor
from cofactor.algebra import Function
from cofactor.formats.input.load import load
from support.puzzles import satisfies
from support.weights import rounded

BICYCLE, LAWN = "examples/bicycle.cnf", "examples/lawn.cnf"


def test_solutions_are_never_read_as_clauses():
    found = cofactor.solve(BICYCLE)
    assert cofactor.count(found) == 58
    assert cofactor.count(cofactor.solve([[1, 2]], variables=200)) == 3 << 198
    with pytest.raises(cofactor.InputError, match="not clauses"):
        Function.from_formula(found)
    with cofactor.stream(BICYCLE) as rows, pytest.raises(cofactor.InputError, match="not clauses"):
        cofactor.count(rows)


def test_solutions_take_more_constraints():
    found = cofactor.solve(BICYCLE)
    more = cofactor.solve(found, xors=[["Motor", "Rack"]])
    rack, motor = (v for name in ("Rack", "Motor") for v in found.names if found.names[v] == name)
    assert sorted(more) == sorted(row for row in found if (rack in row) != (motor in row))


def test_solutions_can_be_submitted(cluster):
    found = cofactor.solve(BICYCLE).given(["Motor"])
    job = cluster.submit(found)
    cluster.work(10**9)
    assert cluster.solutions(job) == sorted(map(tuple, found))


def test_any_iterable_of_clauses_is_read():
    class Encoder:
        def __iter__(self):
            return iter([[1, 2], [-1, 3]])

    assert cofactor.count(Encoder()) == 4


def test_the_weights_in_a_pysat_cnf_give_one_answer():
    cnf, from_file = CNF(from_file=LAWN), cofactor.solve(LAWN).given(["Wet"])
    with pytest.warns(cofactor.InputWarning, match="comments hold weights"):
        found = cofactor.solve(cnf).given(["Wet"])
    for same in (found, pickle.loads(pickle.dumps(found))):
        assert same.weight() == cofactor.weighted_count(cnf, assume=["Wet"]) == from_file.weight()
        assert same.best(9) == from_file.best(9)
    assert cofactor.solve(cnf, ignore_weights=True).weight() == 7


def test_a_weighted_count_only_job(cluster):
    expected = cofactor.solve(LAWN).given(["Wet"]).weight()
    job = cluster.submit(LAWN, assume=["Wet"], count_only=True)
    cluster.work(10**9)

    async def in_a_running_loop():
        return cofactor.weighted_count(job)

    # No worker is left, so a new search on that server would never end.
    assert cofactor.weighted_count(job.id, digits=9, redis=cluster.url) == rounded(expected, 9)
    assert asyncio.run(in_a_running_loop()) == expected
    with pytest.raises(cofactor.InputError, match="only its count"):
        cofactor.solve(job)


def test_extend_gives_whole_rows_everywhere(cluster):
    asked = {"project": ["Motor", "Rack"], "extend": True}
    found, job = cofactor.solve(BICYCLE, **asked), cluster.submit(BICYCLE, **asked)
    cluster.work(10**9)
    best = [row for row, _ in found.best(9, costs={"Motor": 3})]
    for rows in (best, cluster.run(job.results()), cofactor.solve(job), cofactor.stream(found)):
        rows = list(rows)
        assert len(rows) == found.count > 2
        assert all(len(row) == 16 and satisfies(load(BICYCLE), row) for row in rows)


def test_rounded_marginals_of_a_chain_of_150_nodes():
    """Each node has a variable for its chance under each value of the node before."""
    rng, nodes = random.Random(0), 150
    clauses, weights, chance = [], {1: F(1, 2)}, {1: F(1, 2)}
    for node in range(2, nodes + 1):
        if_true, if_false = nodes + 2 * node - 3, nodes + 2 * node - 2
        for parent, cause in ((node - 1, if_true), (1 - node, if_false)):
            clauses += [[-parent, -cause, node], [-parent, cause, -node]]
            weights[cause] = F(rng.randrange(1, 10**15), 10**15)
        before = chance[node - 1]
        chance[node] = before * weights[if_true] + (1 - before) * weights[if_false]
    shares = cofactor.solve(clauses).marginals(weights, digits=15)
    assert {v: shares[v] for v in chance} == {v: rounded(chance[v], 15) for v in chance}
    assert isinstance(shares[1], Decimal)


@pytest.mark.parametrize("digits", [0, 2.5, 10**9])
def test_bad_digits(digits):
    with pytest.raises(cofactor.InputError, match="digits goes from 1"):
        cofactor.solve(LAWN).weight(digits=digits)


@pytest.mark.parametrize(
    ("function", "unknown"),
    [
        (cofactor.solve, "cubes"),
        (cofactor.count, "extend"),
        (cofactor.weighted_count, "weight"),
        (cofactor.stream, "asume"),
        (cofactor.cover, "workers"),
    ],
)
def test_keywords_are_listed_and_checked(function, unknown):
    parameters = inspect.signature(function).parameters
    assert (parameters["no_helpers"].default, parameters["timeout"].default) == (False, None)
    with pytest.raises(TypeError, match=f"unexpected keyword argument '{unknown}'"):
        function([[1]], **{unknown: 1})
