"""What a finished graph answers, against the plain list of its solutions."""

import math
import random
from collections import Counter
from itertools import islice, product

import pytest

from cofactor import InputError
from cofactor.common.tasks import ROOT
from cofactor.kernel.search import Builder
from cofactor.worker.engines.contract import unpack
from support.graphs import found_in, link, random_job
from support.nnf import nnf_solutions
from support.oracle import formula_of


@pytest.fixture(scope="module")
def jobs():
    made = [random_job(seed, holes=0.3 * (seed % 2)) for seed in range(1000, 1080)]
    return [(found_in(link(formula, fragments)), rows) for formula, fragments, rows in made]


def built(variables, make):
    builder = Builder(keeps_trace=True)
    fragment, _ = unpack(builder.finish(make(builder)), ROOT, "a")
    return found_in(link(formula_of(variables, []), [fragment]))


def test_a_list_can_start_at_any_place(jobs):
    rng = random.Random(1)
    for found, expected in jobs:
        listed = list(found)
        assert sorted(map(tuple, listed)) == sorted(expected)
        assert [found[i] for i in range(len(found))] == listed
        for start in rng.choices(range(len(listed) + 2), k=4):
            assert found[start:] == listed[start:]
        assert found[-3::-7] == listed[-3::-7]


def test_cubes_are_disjoint_and_cover_the_solutions(jobs):
    cubes = solutions = 0
    for found, expected in jobs:
        covered = []
        for cube in found.cubes():
            value = {abs(literal): [literal] for literal in cube}
            covered += product(*(value.get(v, [v, -v]) for v in found.variables))
            cubes += 1
        assert sorted(covered) == sorted(expected)
        solutions += len(expected)
    assert cubes < solutions / 2


def test_marginals(jobs):
    for found, expected in jobs:
        true = Counter(literal for row in expected for literal in row)
        assert found.marginals() == {v: true[v] for v in found.variables}


def test_given(jobs):
    rng = random.Random(2)
    for found, expected in jobs:
        turning = [v for v, count in found.marginals().items() if 0 < count < found.count]
        for pool in filter(None, [turning, turning, turning, found.variables]):
            literals = [rng.choice([v, -v]) for v in rng.choices(pool, k=rng.randint(1, 3))]
            kept = sorted(row for row in expected if set(literals) <= set(row))
            assert sorted(map(tuple, found.given(literals))) == kept


def test_export(jobs, tmp_path):
    for found, expected in jobs:
        found.export(tmp_path / "out.nnf")
        assert nnf_solutions((tmp_path / "out.nnf").read_text(), found.variables) == sorted(
            expected
        )


def test_to_numpy(jobs):
    for found, _ in jobs:
        table = found.to_numpy()
        assert table.shape == (found.count, len(found.variables))
        assert table.tolist() == [[literal > 0 for literal in row] for row in found]


def chi_square_score(observed, expected):
    """About standard normal if the counts fit (Wilson and Hilferty)."""
    freedom = len(observed) - 1
    statistic = sum((o - e) ** 2 / e for o, e in zip(observed, expected, strict=True))
    spread = 2 / (9 * freedom)
    return ((statistic / freedom) ** (1 / 3) - 1 + spread) / math.sqrt(spread)


def test_samples_are_uniform(jobs):
    small = [(found, rows) for found, rows in jobs if 20 <= len(rows) <= 400]
    assert len(small) > 15
    for seed, (found, expected) in enumerate(small):
        drawn = Counter(map(tuple, found.sample(20 * len(expected), seed=seed)))
        assert set(drawn) == expected
        assert abs(chi_square_score(list(drawn.values()), [20] * len(drawn))) < 4


def test_samples_are_uniform_beyond_a_machine_word():
    def make(b):
        terms = [[1], [-1, 2], [-1, -2, 3]]
        return b.disjunction([b.conjunction(t, range(len(t) + 1, 130), []) for t in terms])

    drawn = Counter(tuple(row[:3]) for row in built(129, make).sample(7000, seed=1))
    assert len(drawn) == 7
    assert abs(chi_square_score(list(drawn.values()), [1000] * 7)) < 4


def test_a_seed_repeats_and_no_two_are_alike():
    found = built(99, lambda b: b.conjunction([], range(1, 100), []))
    seeds = [0, 1, -1, 2**32, 2**64 + 1, None, None]
    assert len({str(found.sample(2, seed=seed)) for seed in seeds}) == len(seeds)
    assert found.sample(5, seed=7) == found.sample(9, seed=7)[:5]


def test_jumps_and_marginals_at_any_size():
    """Blocks of 2^70 - 1 solutions, pairs of 3 and free variables: a number in mixed radix."""
    blocks = [range(1 + 70 * i, 71 + 70 * i) for i in range(3)]
    pairs = [(v, v + 1) for v in range(211, 411, 2)]
    free = range(411, 500)

    def nonzero(b, block):
        terms = [[*(-v for v in block[:i]), block[i]] for i in reversed(range(70))]
        return b.disjunction([b.conjunction(t, block[len(t) :], []) for t in terms])

    def make(b):
        parts = [nonzero(b, block) for block in blocks]
        return b.conjunction([], free, parts + [b.leaf(pair[::-1], [1, 2, 3]) for pair in pairs])

    def rank_of(row):
        rank = 0
        for digit, lowest in [*((part, 1) for part in [*blocks, *pairs]), (free, 0)]:
            value = int("".join("01"[row[v - 1] > 0] for v in digit), 2)
            rank = rank * (2 ** len(digit) - lowest) + value - lowest
        return rank

    found, rng = built(499, make), random.Random(3)
    total = (2**70 - 1) ** 3 * 3**100 * 2**89
    assert found.count == total
    carries = [2**89 * 3**100 * (2**70 - 1) ** power - 2 for power in range(3)]
    for rank in [0, total - 4, *carries, *(rng.randrange(total) >> s for s in range(0, 450, 3))]:
        assert list(map(rank_of, found[rank : rank + 4])) == list(range(rank, rank + 4))
    marginals = found.marginals()
    shares = (total // (2**70 - 1) * 2**69, total // 3 * 2, total // 2)
    assert (marginals[5], marginals[300], marginals[499]) == shares
    with pytest.raises(OverflowError, match=r"\.count"):
        len(found)
    with pytest.raises(InputError, match="do not fit"):
        found.to_numpy()


def test_depth_needs_no_machine_stack(tmp_path):
    depth = 200_000

    def make(b):
        node = b.conjunction([], [1], [])
        for variable in range(2, depth + 1):
            node = b.conjunction([variable], [], [node])
        return node

    found = built(depth, make)
    rest = list(range(2, depth + 1))
    assert list(found) == [[-1, *rest], [1, *rest]]
    assert found[1] == found.given([1]).sample()[0] == [1, *rest]
    assert list(islice(found.cubes(), 2)) == [rest]
    assert found.marginals()[depth] == 2
    found.export(tmp_path / "deep.nnf")
    assert (tmp_path / "deep.nnf").read_text().count("\n") > depth
