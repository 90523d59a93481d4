"""What the reference engine promises besides exactness: pauses, progress, depth and its records."""

import random
import sys
from dataclasses import replace
from itertools import combinations

import msgpack
import pytest

from cofactor.answers.answer import Answer
from cofactor.common.errors import JobError
from cofactor.common.tasks import ROOT, Options, Task
from cofactor.coordinator.run.inline import InlineSearch
from cofactor.worker.engines.reference import ReferenceEngine, decompose, make_plan
from cofactor.worker.engines.reference.records import key_of
from support.graphs import found_in
from support.oracle import brute_force, formula_of

EXAMPLE_2 = formula_of(4, [[-1, 2, 4], [-2, 3, -4], [1, 3, -4], [1, -3, -4]])
both_splits = pytest.mark.parametrize("split", ["block", "clause"])


def started(formula, **options):
    engine = ReferenceEngine(make_plan(formula), Options("reference", **options))
    engine.start(ROOT)
    return engine


def solved(formula, **options):
    search = InlineSearch(make_plan(formula), Options("reference", **options))
    while search.tasks_open:
        search.run(1)
    answer = Answer(formula)
    for fragment in search.take():
        answer.add(fragment)
    return answer, search.tasks_done


def pigeons(holes, projection=None):
    def sits(pigeon):
        return range(pigeon * holes + 1, (pigeon + 1) * holes + 1)

    clauses = [list(sits(pigeon)) for pigeon in range(holes + 1)]
    for one, other in combinations(range(holes + 1), 2):
        clauses += [[-a, -b] for a, b in zip(sits(one), sits(other), strict=True)]
    return formula_of(holes * (holes + 1), clauses, projection)


def loose(n, seed=1):
    rng = random.Random(seed)
    triples = (rng.sample(range(1, n + 1), 3) for _ in range(2 * n))
    return formula_of(n, [[rng.choice([-1, 1]) * v for v in triple] for triple in triples])


@both_splits
def test_pauses_have_no_effect(split):
    whole, paused = (started(loose(16), split=split, n0=3, task_budget=9) for _ in range(2))
    assert whole.run(60)
    while not paused.run(0):
        pass
    (expected, tasks), (fragment, same_tasks) = whole.hand_back(), paused.hand_back()
    assert replace(fragment, session=expected.session) == expected
    assert same_tasks == tasks != []


@both_splits
@pytest.mark.parametrize("projection", [None, []])
def test_a_hard_sat_call_is_paused_and_split(split, projection):
    engine = started(pigeons(14, projection), split=split)  # It would take days.
    assert not any(engine.run(0) for _ in range(6))
    _, children = engine.hand_back()
    assert len(children) >= 2


def test_a_block_with_very_many_qs_is_handed_back_as_a_few_tasks():
    engine = started(loose(300), n0=30)
    assert not any(engine.run(0) for _ in range(20))
    _, children = engine.hand_back()
    assert 2 <= len(children) < 200


def test_a_leaf_with_too_many_rows_is_split():
    answer, _ = solved(formula_of(14, [range(1, 15)]), n0=30)
    assert answer.count == 2**14 - 1


def test_the_budget_bounds_the_splits(monkeypatch):
    calls = []
    split = decompose.Decomposition.split
    monkeypatch.setattr(decompose.Decomposition, "split", lambda *a: calls.append(a) or split(*a))
    engine = started(loose(20), n0=2, task_budget=3)
    assert engine.run(60)
    assert engine.hand_back()[1]
    assert len(calls) == 3


def test_a_large_fragment_is_handed_back(monkeypatch):
    monkeypatch.setattr(decompose, "MAX_FRAGMENT_SIZE", 50)
    answer, tasks = solved(loose(12), n0=3)
    assert tasks > 1
    assert sorted(map(tuple, found_in(answer))) == sorted(brute_force(loose(12)))


def test_many_components_are_handed_back_in_bundles():
    formula = formula_of(200, [[v, v + 1] for v in range(1, 200, 2)])
    assert len(started(formula).hand_back()[1]) == decompose.MAX_HOLES_FOR_PARTS
    assert solved(formula, n0=1, task_budget=7)[0].count == 3**100


@both_splits
def test_depth_is_not_bound_by_the_machine_stack(split):
    n = sys.getrecursionlimit() * 3 // 4  # two routines a level
    assert solved(formula_of(n, [range(1, n + 1)]), split=split)[0].count == 2**n - 1


@both_splits
def test_a_long_chain(split):
    chain = formula_of(2000, [[-v, v + 1] for v in range(1, 2000)])
    assert solved(chain, split=split)[0].count == 2001


def test_equal_sub_formulas_are_one_task():
    # Both values of x1 leave (x2+x3+x4)(x4+x5), and no more.
    C = [[1, 2, 3, 4], [-1, 2, 3, 4], [1, 4, 5], [-1, 4, 5]]
    fragment, children = started(formula_of(5, C, [1]), n0=1).hand_back()
    assert len(fragment.children) == len(children) == 1


def test_the_stored_formats_do_not_change():
    plan = "94010494010203049493ff020493fe03fc930103fc9301fdfc"
    plan += "18d031577a4d53629fd3d75028d5d903"
    assert make_plan(replace(EXAMPLE_2, projection=(1, 2, 3, 4))).hex() == plan
    engine = ReferenceEngine(bytes.fromhex(plan), Options("reference"))
    engine.start(Task("ae2f4060a65769fb818676f7cc5b4cfd", bytes.fromhex("9201919201fe"), 1.0))
    assert engine.run(60)
    fragment, _ = engine.hand_back()
    answer = Answer(formula_of(2, [[1, -2]]))
    answer.add(replace(fragment, task=ROOT.id))
    assert sorted(map(tuple, found_in(answer))) == [(-1, -2), (1, -2), (1, 2)]


def test_any_damage_to_a_plan_is_noticed():
    plan = make_plan(EXAMPLE_2)
    for i in range(len(plan)):
        for damaged in (plan[:i], plan[:i] + bytes([plan[i] ^ 1]) + plan[i + 1 :]):
            with pytest.raises(JobError, match="damaged"):
                ReferenceEngine(damaged, Options("reference"))


@pytest.mark.parametrize(
    "fields",
    [
        7,
        [],
        [1],
        [1, 5],
        [1, [5]],
        [1, [[0]]],
        [1, [[5]]],
        [1, [[2, 1]]],
        [1, [[1, -1]]],
        [1, [["1"]]],
    ],
    ids=str,
)
def test_a_malformed_payload_is_refused_even_under_its_own_id(fields):
    payload = msgpack.packb(fields)
    with pytest.raises(JobError, match="damaged"):
        started(EXAMPLE_2).start(Task(key_of(payload).hex(), payload, 1.0))


def test_a_payload_under_another_id_or_of_a_later_version():
    payload = msgpack.packb([2, [[1]]])
    with pytest.raises(JobError, match="damaged"):
        started(EXAMPLE_2).start(Task("1" * 32, payload, 1.0))
    with pytest.raises(JobError, match="upgrade"):
        started(EXAMPLE_2).start(Task(key_of(payload).hex(), payload, 1.0))
