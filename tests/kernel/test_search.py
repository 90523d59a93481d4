"""The native engine on formulas too large for an oracle, whose counts are known another way."""

import random
from contextlib import suppress
from itertools import chain, product, repeat

import pytest

from benchmarks import families
from cofactor.answers.answer import Answer, Tallied
from cofactor.common.errors import JobError
from cofactor.common.tasks import ROOT, Options, Task
from cofactor.kernel import search
from cofactor.worker.engines.contract import unpack
from cofactor.worker.engines.factory import make_plan, open_engine
from support.graphs import found_in
from support.oracle import brute_force, formula_of
from support.structured import structured_formula

STRATEGIES = list(search.Strategy.__members__.values())


def formula_for(instance):
    return formula_of(instance.variables, instance.clauses)


def engine_for(formula, *switched_off, **values):
    settings = search.Settings()
    for name, value in values.items():
        setattr(settings, name, value)
    settings.tune(**dict.fromkeys(switched_off, 0))
    plan = search.make_plan(formula.variables, formula.literals, formula.projection, settings, 60)
    return search.Search(plan, settings)


def fragments(engine, ticks):
    """`ticks` is how long each task runs: one number, or one for each."""
    ticks = repeat(ticks) if isinstance(ticks, int) else ticks
    waiting, known = [ROOT], {ROOT.id}
    while waiting:
        task = waiting.pop()
        engine.start(task.payload)
        engine.run_ticks(next(ticks))
        fragment, children = unpack(engine.hand_back(), task, "only")
        waiting += [child for child in children if child.id not in known]
        known.update(fragment.children)
        yield fragment


def count(formula, engine, ticks=10**12, count_only=True):
    answer = Tallied(formula) if count_only else Answer(formula)
    for fragment in fragments(engine, ticks):
        answer.add(fragment)
    assert answer.complete
    return answer.count


@pytest.mark.parametrize("count_only", [True, False])
@pytest.mark.parametrize("strategy", STRATEGIES, ids=lambda strategy: strategy.name)
def test_published_counts_under_every_strategy(strategy, count_only):
    for instance in [
        families.queens(10),
        families.langford(8),
        families.latin_squares(4),
        families.derangements(8),
        # Forward checking would visit each of their solutions.
        *([] if strategy.name == "FORWARD" else [families.dominoes(8), families.hard_squares(8)]),
    ]:
        formula = formula_for(instance)
        engine = engine_for(formula, strategy=strategy, count_only=count_only)
        assert count(formula, engine, 300_000, count_only) == instance.count, instance.name


@pytest.mark.parametrize(
    "family", [families.implications, families.no_two_in_a_row, families.independent_parts]
)
def test_long_formulas_and_huge_counts(family):
    instance = family(50_000)
    formula = formula_for(instance)
    assert count(formula, engine_for(formula, count_only=True)) == instance.count


def test_a_search_as_deep_as_the_formula_is_long():
    instance = families.no_two_in_a_row(20_000)
    formula = formula_for(instance)
    engine = engine_for(formula, "probing", strategy=search.Strategy.SWEEP, count_only=True)
    assert count(formula, engine) == instance.count


def test_one_huge_clause_makes_a_small_graph():
    formula = formula_of(50_000, [range(1, 50_001)])
    answer = Answer(formula)
    answer.add(fragment := next(fragments(engine_for(formula), 10**12)))
    assert answer.count == 2**50_000 - 1
    assert len(fragment.nodes) < 5_000_000


@pytest.mark.parametrize("count_only", [True, False])
def test_a_hand_back_at_any_tick_beside_a_part_that_is_empty(count_only):
    signs = [(a, b) for a in (1, -1) for b in (1, -1)]
    clauses = [[9, 1, 2], [9, 1, -3]]
    clauses += [[-4, -9, 5 * a, 6 * b] for a, b in signs]
    clauses += [[-2, 3, 1, 7 * a, 8 * b] for a, b in signs]
    formula = formula_of(9, clauses)
    expected = len(brute_force(formula))
    for strategy, ticks in product(STRATEGIES, range(0, 1500, 3)):
        plain = ["definitions", "elimination", "probing"]
        engine = engine_for(formula, *plain, strategy=strategy, n0=0, count_only=count_only)
        assert count(formula, engine, chain([0, ticks], repeat(10**9)), count_only) == expected


def test_a_full_cache_keeps_to_its_memory_and_the_count_exact():
    instance = families.hard_squares(12)
    formula = formula_for(instance)
    engine = engine_for(formula, strategy=search.Strategy.SWEEP, count_only=True, memory=500_000)
    assert count(formula, engine) == instance.count
    assert engine.statistics["cache_evictions"] > 1000
    assert engine.cache_bytes <= 500_000


def test_a_circuit_that_nothing_constrains_is_eliminated_for_counting_only():
    rng, clauses = random.Random(1), []
    for out in range(31, 200):
        a, b = (v * rng.choice([1, -1]) for v in rng.sample(range(1, out), 2))
        clauses += [[-out, a], [-out, b], [out, -a, -b]]
    formula = formula_of(199, clauses)
    counting = engine_for(formula, strategy=search.Strategy.CHECKED, count_only=True)
    assert counting.statistics["variables"] == 0
    assert count(formula, counting) == 2**30
    assert engine_for(formula, strategy=search.Strategy.CHECKED).statistics["variables"] > 100


@pytest.mark.parametrize("strategy", STRATEGIES, ids=lambda strategy: strategy.name)
def test_the_first_fragment_of_many_hard_parts_has_solutions(strategy):
    board = families.queens(15)
    clauses = [
        [x + copy * board.variables * (1 if x > 0 else -1) for x in clause]
        for copy in range(3)
        for clause in board.clauses
    ]
    formula = formula_of(3 * board.variables, clauses)
    answer = Answer(formula)
    answer.add(next(fragments(engine_for(formula, "probing", strategy=strategy), 3_000_000)))
    assert not answer.complete
    row = set(next(iter(found_in(answer))))
    assert all(row.intersection(clause) for clause in clauses)


@pytest.mark.parametrize("count_only", [True, False])
def test_a_checked_sweep_does_not_visit_each_value_of_free_variables(count_only):
    formula = formula_of(81, [[1, v, v + 40] for v in range(2, 42)])
    options = {"strategy": search.Strategy.CHECKED_SWEEP, "count_only": count_only}
    engine = engine_for(formula, "elimination", "narrow_leaves", **options)
    assert count(formula, engine, count_only=count_only) == 4**40 + 3**40


def test_a_hard_question_with_nothing_shown_is_split():
    pigeons = families.cover(
        "pigeons", [[-p, h] for p in range(1, 9) for h in range(7)], 0, lambda item: item >= 0
    )
    formula = formula_of(pigeons.variables, pigeons.clauses, [])
    engine = engine_for(formula, "elimination", "probing", strategy=search.Strategy.CHECKED)
    answer = Answer(formula)
    for fragment in (made := list(fragments(engine, 1000))):
        answer.add(fragment)
    assert len(made) > 1
    assert (answer.complete, answer.count) == (True, 0)


def mutated(rng, data):
    data = bytearray(data)
    for _ in range(rng.randint(1, 3)):
        at = rng.randrange(len(data))
        data[at : at + rng.choice([0, 1, 1, 1])] = rng.randbytes(1)
    return bytes(data)


def test_damaged_plans_and_tasks_are_refused_or_run_but_never_crash():
    rng, options, refused = random.Random(2), Options(n0=2, task_budget=2), 0
    for _ in range(40):
        plan = make_plan(structured_formula(rng), options)
        engine = open_engine(plan, options)
        engine.start(ROOT)
        engine.run(1)
        tasks = engine.hand_back()[1]
        attempts = [(mutated(rng, plan), ROOT) for _ in range(30)]
        attempts += [(plan, Task(t.id, mutated(rng, t.payload), 1)) for t in tasks * 10]
        for damaged_plan, task in attempts:
            refused += 1
            with suppress(JobError):
                engine = open_engine(damaged_plan, options)
                engine.start(task)
                engine.run(1)
                engine.hand_back()
                refused -= 1
    assert refused > 500
