"""Budgets so small that formulas of ten variables fall into many segments, and graphs spill."""

import random
from collections import Counter
from dataclasses import replace
from itertools import combinations

import pytest

from cofactor.answers.answer import Answer
from cofactor.answers.feed import Feed
from cofactor.common import defaults
from cofactor.common.graph import budget
from cofactor.common.tasks import Options
from cofactor.coordinator.run.inline import InlineSearch
from cofactor.kernel.graph import Arena
from cofactor.worker.engines.factory import make_plan
from support.graphs import found_in, random_job
from support.oracle import brute_force, formula_of
from support.puzzles import queens, queens_solutions, side_by_side
from support.questions import check_questions, chi_squared, listed


@pytest.fixture(autouse=True)
def tiny(monkeypatch):
    for name, value in {"FEED_BYTES": -(10**9), "TALLY_NODES": -(10**9), "BOOKMARKS": 3}.items():
        monkeypatch.setattr(defaults, name, value)
    monkeypatch.setattr(defaults, "SAMPLE_BYTES", 50_000)


def search(formula, **options):
    options = Options(**{"streamed": True, "core_bytes": 1, "fragment_bytes": 1} | options)
    search = InlineSearch(make_plan(formula, options), options)
    while search.tasks_open:
        search.run(1)
    return search.take()


def whole(formula, fragments, segment_bytes=1):
    answer = Answer(formula, core_bytes=segment_bytes)
    for fragment in fragments:
        answer.add(fragment)
    return answer


def streamed(formula, fragments, rng):
    feed, rows = Feed(formula), []
    for fragment in fragments:
        feed.add(fragment)
        if rng.random() < 0.7:
            rows += listed(formula, feed.news())
            assert len(rows) <= feed.count
    rows += listed(formula, feed.news())
    assert feed.complete and feed.count == len(rows)
    return sorted(rows), feed.times_forgotten


def small_formula(rng):
    """Often of two independent halves, and often with hidden variables."""
    halves = [range(1, 6), range(6, 11)] if rng.random() < 0.3 else [range(1, 11)]
    picks = (rng.sample(rng.choice(halves), rng.randint(2, 4)) for _ in range(rng.randint(4, 14)))
    clauses = [[rng.choice([v, -v]) for v in pick] for pick in picks]
    return formula_of(10, clauses, rng.sample(range(1, 11), 7) if rng.random() < 0.3 else None)


@pytest.mark.parametrize("engine", ["native", "reference"])
def test_formulas_of_ten_variables_in_many_segments(engine):
    seen = Counter()
    for seed in range(100):
        rng = random.Random(seed)
        formula = small_formula(rng)
        core, n0 = rng.choice([1, 1, 1500]), rng.choice([0, 0, 2])
        fragments = search(formula, engine=engine, n0=n0, core_bytes=core, task_budget=1 + seed % 2)
        expected = sorted(brute_force(formula))
        rows, times_forgotten = streamed(formula, fragments, rng)
        assert rows == expected, seed
        answer = whole(formula, fragments)
        segments = check_questions(answer, expected, rng)
        seen.update(many=segments >= 5, forgetting=times_forgotten >= 5)
        if segments >= 5:
            statistic, freedom = chi_squared(found_in(answer), 10, seed)
            seen.update(statistic=statistic, freedom=freedom)
    assert seen["many"] > 30 and seen["forgetting"] > 30, seen
    assert abs(seen["statistic"] - seen["freedom"]) < 4 * (2 * seen["freedom"]) ** 0.5


def test_graphs_with_products_seeds_and_shared_tasks():
    many = 0
    for seed in range(160):
        formula, fragments, expected = random_job(seed, holes=0.5, core=1 + seed % 4)
        rng = random.Random(seed)
        assert streamed(formula, fragments, rng)[0] == sorted(expected), seed
        if len(expected) < 300:
            answer = whole(formula, fragments, rng.choice([1, 1, 1500]))
            many += check_questions(answer, expected, rng) >= 3
    assert many > 10


def test_the_product_of_two_large_parts_is_searched_once():
    formula, solutions = side_by_side(queens(8), 2), queens_solutions(8)
    shifted = [tuple(x + 64 if x > 0 else x - 64 for x in row) for row in solutions]
    expected = sorted(left + right for left in solutions for right in shifted)
    fragments = search(formula, fragment_bytes=300)
    alone = search(queens(8), fragment_bytes=300)
    assert 20 < len(fragments) < 4 * len(alone)
    assert streamed(formula, fragments, random.Random(0))[0] == expected
    answer = whole(formula, fragments)
    assert len(answer.segments()) > 1
    assert sorted(map(tuple, found_in(answer))) == expected


def test_a_stream_keeps_only_its_open_paths():
    fragments, feed, sizes = search(queens(11), fragment_bytes=500), Feed(queens(11)), []
    for fragment in fragments:
        feed.add(fragment)
        feed.news()
        sizes.append(feed.size_in_bytes)
    assert feed.count == 2680
    assert max(sizes) < sum(fragment.size for fragment in fragments) / 10


def test_a_graph_that_shares_much_stays_one_core():
    pairs = [[-a, -b] for a, b in combinations(range(1, 121), 2) if b - a in (1, 8)]
    fragments = search(formula_of(120, pairs), streamed=False, core_bytes=4000, fragment_bytes=2000)
    assert sum(fragment.size for fragment in fragments) > 8000
    assert not any(fragment.alone for fragment in fragments)
    lean = search(queens(10), streamed=False, core_bytes=4000, fragment_bytes=2000)
    assert lean[-1].alone


def test_a_longer_sample_begins_with_a_shorter_one():
    found = found_in(whole(queens(8), search(queens(8), fragment_bytes=200)))
    assert found.sample(3000, seed=1)[:1100] == found.sample(1100, seed=1) != found.sample(1100)


@pytest.fixture(scope="module")
def large():
    return search(queens(12), core_bytes=None, fragment_bytes=None)


def test_a_graph_that_spills_gives_the_same_answers(large, monkeypatch, tmp_path):
    def answers():
        found = found_in(whole(queens(12), large))
        rows = found.to_numpy().tobytes()
        return rows, found.sample(9, seed=1), found.marginals(), list(found.given([2]).cubes())

    in_memory, arena = answers(), Arena(0, str(tmp_path))
    monkeypatch.setattr(budget, "arena_for_graph", lambda _: arena)
    assert answers() == in_memory
    assert arena.spilled > 1 << 20 and not any(tmp_path.iterdir())


def test_a_graph_that_cannot_spill_says_where_and_what_to_do(large, monkeypatch, tmp_path):
    monkeypatch.setattr(budget, "arena_for_graph", lambda _: Arena(0, str(tmp_path / "gone")))
    with pytest.raises(OSError, match=r"set TMPDIR to another, or raise --memory: .*gone"):
        whole(queens(12), large)


@pytest.mark.parametrize("memory", [None, 1 << 26])
def test_the_cuts_of_a_kept_graph_do_not_follow_the_machine(monkeypatch, memory):
    def on_machine(size, **more):
        monkeypatch.setattr(budget, "usable_memory", lambda: size)
        return budget.for_job(replace(Options(memory=memory), **more), 2)

    assert on_machine(1 << 28) == on_machine(1 << 40)
    is_same = on_machine(1 << 28, streamed=True) == on_machine(1 << 40, streamed=True)
    assert is_same == bool(memory)
