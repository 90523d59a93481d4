"""Fragments become the right graph in any order of commits, and damage becomes an error."""

import random
from dataclasses import replace
from itertools import islice

import pytest

from cofactor import JobError
from cofactor.answers.answer import Answer, Tally
from cofactor.answers.feed import Feed
from cofactor.api.solutions import Solutions
from cofactor.common.tasks import ROOT, Fragment
from support.graphs import (
    AND,
    HOLE,
    NUMBER,
    OR,
    Node,
    found_in,
    fragments_of,
    link,
    numbers,
    random_job,
)
from support.oracle import formula_of


def test_every_solution_is_new_exactly_once():
    snapshots = 0
    for seed in range(250):
        formula, fragments, expected = random_job(seed)
        rng, answer, seen, bound = random.Random(seed), Answer(formula), [], 0
        feed = Feed(formula)
        for fragment in fragments:
            answer.add(fragment)
            feed.add(fragment)
            assert bound <= answer.tally.count <= answer.count <= len(expected), seed
            bound = answer.tally.count
            assert not answer.complete or bound == len(expected), seed
            if rng.random() < 0.7:
                new = list(map(tuple, Solutions(formula, feed.news())))
                seen += new
                snapshots += bool(new)
                assert len(seen) == answer.count == feed.count, seed
        seen += map(tuple, Solutions(formula, feed.news()))
        assert answer.complete
        assert sorted(seen) == sorted(expected), seed
    assert snapshots > 400


def test_the_order_does_not_depend_on_when_the_graph_was_looked_at():
    for seed in range(60):
        formula, fragments, expected = random_job(seed)
        watched = Answer(formula)
        for fragment in fragments:
            watched.add(fragment)
            watched.segments()
        listed = list(found_in(link(formula, fragments)))
        assert list(found_in(watched)) == listed
        assert set(map(tuple, listed)) == expected


def test_solutions_taken_early_stay_as_they_were():
    for seed in range(30):
        formula, fragments, expected = random_job(seed)
        answer = link(formula, fragments[: len(fragments) // 2])
        early = found_in(answer)
        before = list(early)
        for fragment in fragments:
            answer.add(fragment)
        assert list(early) == before
        assert set(map(tuple, before)) <= expected


def test_seeds_show_a_solution_before_any_part_is_solved():
    parts = [Node(HOLE, [Node(AND, variables=[v])], [v]) for v in range(1, 6)]
    first = fragments_of(Node(AND, parts), random.Random(0))[0]
    answer = link(formula_of(5, []), [first])
    assert (answer.complete, list(found_in(answer))) == (False, [[1, 2, 3, 4, 5]])


def test_a_tally_needs_no_graph():
    for seed in range(30):
        _, fragments, expected = random_job(seed)
        tally = Tally()
        assert (tally.complete, tally.count) == (False, 0)
        for fragment in fragments:
            tally.add(replace(fragment, nodes=b"", leaves=b""))
        assert (tally.complete, tally.count) == (True, len(expected))


def fixed(*literals):
    return Node(AND, literals=list(literals))


@pytest.mark.parametrize(
    ("root", "cause"),
    [
        (fixed(1), "does not cover"),
        (fixed(1, -1), "does not cover"),
        (fixed(1, 3), "not among the shown"),
        (Node(AND, [fixed(1, 2)], [1]), "share variables"),
        (Node(AND, [Node(OR, [fixed(1), fixed(-2)])], [2]), "different variables"),
        (Node(AND, [Node(OR, [fixed(1), fixed(1), fixed(-1)])], [2]), "count of its tally"),
        (Node(OR, [fixed(1, 2) for _ in range(5)]), "overlap"),
        (Node(HOLE, [fixed(1, 2)], [1, -2]), "seed is no solution"),
        (Node(HOLE, [Node(OR)], [1, -2]), "seed is no solution"),
        (Node(HOLE, [fixed(1, 2)], [1]), "wrong variables"),
    ],
)
def test_a_graph_that_breaks_the_format_is_refused(root, cause):
    with pytest.raises(JobError, match=cause):
        found_in(link(formula_of(2, []), fragments_of(root, random.Random(0))))


def test_a_graph_must_agree_with_its_tally():
    fragment = fragments_of(fixed(1), random.Random(0))[0]
    with pytest.raises(JobError, match="count of its tally"):
        found_in(link(formula_of(1, []), [replace(fragment, tally=bytes([NUMBER, 1, 2]))]))


def test_tasks_cannot_form_a_circle():
    hole, other = bytes([HOLE, 0, 0, 0]), "1" * 32
    first = Fragment(ROOT.id, "a", 2, 3, 2, hole, b"", hole, (other,))
    answer = link(formula_of(1, []), [first, replace(first, task=other, session="b")])
    for ask in (lambda: answer.complete, answer.segments):
        with pytest.raises(JobError, match="own descendant"):
            ask()


def test_a_tally_cannot_square_itself_out_of_memory():
    squares = b"".join(bytes([AND, 0, 0]) + numbers([i, i]) for i in range(2, 100))
    tally = Tally()
    tally.add(Fragment(ROOT.id, "a", 2, 2, 0, b"", b"", bytes([NUMBER, 1, 3]) + squares, ()))
    with pytest.raises(JobError, match="not independent"):
        assert tally.count


def mutated(fragment, rng):
    name = rng.choice(["nodes", "nodes", "nodes", "leaves", "tally", "first", "end", "root"])
    value = getattr(fragment, name)
    if isinstance(value, int):
        return replace(fragment, **{name: rng.choice([0, value - 1, value + 1, -1, 2**32, 2**70])})
    at = rng.randint(0, len(value))
    patch = rng.choice([b"", bytes([rng.randrange(8)]), rng.randbytes(1), b"\xff" * 9])
    return replace(fragment, **{name: value[:at] + patch + value[at + rng.randint(0, 2) :]})


def test_a_mutated_fragment_gives_an_error_or_a_sound_graph():
    refused = 0
    for seed in range(40):
        formula, fragments, _ = random_job(seed)
        rng = random.Random(seed)
        for _ in range(60):
            damaged, at = list(fragments), rng.randrange(len(fragments))
            damaged[at] = mutated(damaged[at], rng)
            answer, feed = Answer(formula), Feed(formula)
            try:
                for fragment in damaged:
                    answer.add(fragment)
                    feed.add(fragment)
                    feed.news()
                found = found_in(answer)
            except JobError:
                refused += 1
                continue
            for row in [*islice(found, 5), *found[-2:], *found.sample(min(2, found.count))]:
                assert list(map(abs, row)) == list(formula.shown)
            assert all(0 <= count <= found.count for count in found.marginals().values())
    assert refused > 1200
