"""Repeated clauses are dropped where they are most of a large file, and nowhere else."""

import gzip
import random
import tracemalloc

import pytest

from cofactor.formats.input.dimacs import parse, repeats


def text_of(clauses):
    lines = (" ".join(map(str, [*clause, 0])) for clause in clauses)
    return "\n".join([f"p cnf 999 {len(clauses)}", *lines, ""]).encode()


def test_copies_of_a_clause_take_no_memory(read):
    data = gzip.compress(b"p cnf 3 6000001\n") + gzip.compress(b"1 -2 3 0\n" * 100_000) * 60
    tracemalloc.start()
    try:
        formula = read(data + gzip.compress(b"2 0"))
        assert tracemalloc.get_traced_memory()[1] < 48 << 20  # its literals would take twice this
    finally:
        tracemalloc.stop()
    assert list(formula.clauses()) == [[1, -2, 3], [2]]


@pytest.mark.parametrize("shape", ["distinct", "a third", "adjacent", "periodic", "late", "long"])
def test_the_clauses_do_not_follow_the_cuts(shape, monkeypatch):
    monkeypatch.setattr(repeats, "FIRST_LOOK", 1 << 12)
    monkeypatch.setattr(repeats, "STEP", 333)
    rng = random.Random(shape)
    some = [tuple(rng.sample(range(1, 1000), rng.randint(2, 5))) for _ in range(3000)]
    clauses = {
        "distinct": some,
        "a third": [clause for i, clause in enumerate(some) for _ in range(1 + i % 2)],
        "adjacent": [clause for clause in some for _ in range(3)],
        "periodic": [(), *some] * 8,
        "late": some + [(1, 2)] * 20_000 + [(1,), (1, 2, 3)],
        "long": some + [tuple(range(1, 999))] * 99,
    }[shape]
    expected = clauses if shape in ("distinct", "a third") else list(dict.fromkeys(clauses))
    text = text_of(clauses)
    for size in (50, 7777, len(text)):
        pieces = (text[at : at + size] for at in range(0, len(text), size))
        assert list(map(tuple, parse(pieces, "f").clauses())) == expected
