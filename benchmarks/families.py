"""Families of formulas. Their counts are published, as numbers or as formulas (OEIS numbers)."""

import random
from collections import Counter
from dataclasses import dataclass
from itertools import combinations, permutations, product
from math import comb
from pathlib import Path


@dataclass(frozen=True)
class Instance:
    name: str
    variables: int
    clauses: list
    count: int | None
    groups: tuple = ()
    """The variables of each at-most-one that the clauses spell out."""

    def write(self, folder):
        path = Path(folder) / f"{self.name}.cnf"
        with path.open("w") as out:
            out.write(f"p cnf {self.variables} {len(self.clauses)}\n")
            out.writelines(" ".join(map(str, clause)) + " 0\n" for clause in self.clauses)
        return path


def at_most_one(variables):
    return [[-a, -b] for a, b in combinations(variables, 2)]


def cover(name, choices, count, optional=lambda item: False):
    """Exact cover: pick choices so that each item is in one, or at most one if it is optional."""
    holders = {}
    for variable, items in enumerate(choices, start=1):
        for item in items:
            holders.setdefault(item, []).append(variable)
    clauses = []
    for item, variables in holders.items():
        clauses += at_most_one(variables) + ([] if optional(item) else [variables])
    return Instance(name, len(choices), clauses, count, tuple(holders.values()))


QUEENS = [1, 1, 0, 0, 2, 10, 4, 40, 92, 352, 724, 2680, 14200, 73712, 365596, 2279184, 14772512]


def queens(n):
    """A000170. The square in row r and column c, from 0, is variable r * n + c + 1."""
    count = QUEENS[n] if n < len(QUEENS) else None
    choices = [
        [("row", r), ("column", c), ("rising", r + c), ("falling", r - c)]
        for r, c in product(range(n), repeat=2)
    ]
    return cover(f"queens-{n}", choices, count, lambda item: item[0] in ("rising", "falling"))


def queens_from_the_left(n, columns):
    """With the first queen in one of the first columns, for a size between two boards."""
    clauses = [*queens(n).clauses, *([-v] for v in range(columns + 1, n + 1))]
    return Instance(f"queens-{n}-left-{columns}", n * n, clauses, None)


def latin_squares(n):
    """A002860."""
    choices = [
        [("cell", r, c), ("row", r, s), ("column", c, s)] for r, c, s in product(range(n), repeat=3)
    ]
    return cover(f"latin-{n}", choices, {4: 576, 5: 161280, 6: 812851200}.get(n))


def langford(n):
    """Twice A014552, which counts a sequence and its reverse as one."""
    choices = [[("number", k), i, i + k + 1] for k in range(1, n + 1) for i in range(2 * n - k - 1)]
    return cover(f"langford-{n}", choices, 2 * {7: 26, 8: 150, 11: 17792, 12: 108144}[n])


def grid_edges(n):
    cells = product(range(n), repeat=2)
    return [((r, c), b) for r, c in cells for b in ((r, c + 1), (r + 1, c)) if max(b) < n]


def dominoes(n):
    """Tilings of an n by n board: A004003."""
    counts = {
        8: 12988816,
        10: 258584046368,
        12: 53060477521960000,
        14: 112202208776036178000000,
        16: 2444888770250892795802079170816,
        18: 548943583215388338077567813208427340288,
        20: 1269984011256235834242602753102293934298576249856,
    }
    return cover(f"dominoes-{n}", grid_edges(n), counts.get(n))


def no_neighbours(n):
    return [[-(r * n + c + 1) for r, c in edge] for edge in grid_edges(n)]


def hard_squares(n):
    """Independent sets of an n by n grid: A006506, by its transfer matrix, a cell at a time."""
    ways = {0: 1}
    for _, column in product(range(n), repeat=2):
        bit, following = 1 << column, Counter()
        for front, count in ways.items():
            following[front & ~bit] += count
            if not front & (bit | bit >> 1):
                following[front | bit] += count
        ways = following
    return Instance(f"hard-squares-{n}", n * n, no_neighbours(n), sum(ways.values()))


def derangements(n):
    """A000166."""
    count = 1
    for k in range(1, n + 1):
        count = k * count + (-1) ** k
    choices = [[("from", i), ("to", j)] for i, j in product(range(n), repeat=2) if i != j]
    return cover(f"derangements-{n}", choices, count)


def posets(n):
    """Partial orders on n labelled elements: A001035."""
    less = {pair: v for v, pair in enumerate(permutations(range(n), 2), start=1)}
    clauses = [[-less[a, b], -less[b, a]] for a, b in combinations(range(n), 2)]
    clauses += [[-less[a, b], -less[b, c], less[a, c]] for a, b, c in permutations(range(n), 3)]
    counts = {4: 219, 5: 4231, 6: 130023, 7: 6129859, 8: 431723379}
    return Instance(f"posets-{n}", len(less), clauses, counts[n])


def implications(n):
    return Instance(f"implications-{n}", n, [[-v, v + 1] for v in range(1, n)], n + 1)


def no_two_in_a_row(n):
    """The Fibonacci number F(n + 2), by doubling: A000045."""
    a, b = 0, 1
    for bit in f"{n + 2:b}":
        a, b = a * (2 * b - a), a * a + b * b
        if bit == "1":
            a, b = b, a + b
    return Instance(f"fibonacci-{n}", n, [[-v, -v - 1] for v in range(1, n)], a)


def independent_parts(n):
    """n clauses with no variable in common."""
    clauses = [[3 * i + 1, -(3 * i + 2), 3 * i + 3] for i in range(n)]
    return Instance(f"parts-{n}", 3 * n, clauses, 7**n)


def compared_words(name, pairs, bits, count):
    """In each pair, the first word is at most the second. Word i starts at variable
    i * bits + 1, and after the words come the carries of their comparisons."""
    clauses, last = [], (1 + max(map(max, pairs))) * bits
    for low, high in pairs:
        carry = last = last + 1  # whether the bits so far are in order
        clauses.append([carry])
        for bit in range(1, bits + 1):
            last += 1
            for a, b in combinations([-(low * bits + bit), high * bits + bit, carry], 2):
                clauses += [[-a, -b, last], [a, b, -last]]
            carry = last
        clauses.append([carry])
    return Instance(name, last, clauses, count)


def ordered_words(words, bits):
    """Words of so many bits that never fall: the multisets of that size."""
    pairs = [(word, word + 1) for word in range(words - 1)]
    return compared_words(f"ordered-{words}-{bits}", pairs, bits, comb(2**bits + words - 1, words))


def bounded_words(words, bits):
    """So many words, and one more that none of them exceeds."""
    count = sum((bound + 1) ** words for bound in range(2**bits))
    pairs = [(word, words) for word in range(words)]
    return compared_words(f"bounded-{words}-{bits}", pairs, bits, count)


def renaming(variables, seed):
    """Gives each literal another variable, and perhaps the other sign."""
    rng = random.Random(seed)
    names = [v * rng.choice([1, -1]) for v in rng.sample(range(1, variables + 1), variables)]
    return lambda literal: names[literal - 1] if literal > 0 else -names[-literal - 1]


def shuffled(instance, seed):
    """The same formula under `renaming`, with its clauses in another order."""
    rename = renaming(instance.variables, seed)
    clauses = [list(map(rename, clause)) for clause in instance.clauses]
    random.Random(seed).shuffle(clauses)
    return Instance(f"{instance.name}-shuffle-{seed}", instance.variables, clauses, instance.count)


def counting_set():
    return [
        queens(13),
        latin_squares(5),
        langford(11),
        dominoes(14),
        hard_squares(17),
        derangements(15),
    ]


def long_counts():
    """Each takes about 15 s or more on one core."""
    return [queens_from_the_left(16, 6), random_3_sat(109, 256), derangements(21), dominoes(22)]


def random_3_sat(n, m):
    """Its count is not published. With few clauses it has many solutions and much cache reuse."""
    rng = random.Random(1)
    picks = (rng.sample(range(1, n + 1), 3) for _ in range(m))
    clauses = [[v * rng.choice([1, -1]) for v in variables] for variables in picks]
    return Instance(f"random-{n}-{m}", n, clauses, None)


def side_by_side(left, right):
    """The product of two formulas with no variable in common."""
    shift = left.variables
    moved = [[x + shift if x > 0 else x - shift for x in clause] for clause in right.clauses]
    count = left.count and right.count and left.count * right.count
    name = f"{left.name}-by-{right.name}"
    return Instance(name, shift + right.variables, left.clauses + moved, count)
