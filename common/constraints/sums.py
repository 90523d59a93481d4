"""Weighted sums as clauses: a decision diagram where that is small, and else a chain of adders.

Either way the helpers of a step depend on the literals so far alone. A search that has set those
is left with only their sum, so its cache finds the rest again.
"""

from bisect import bisect_right
from collections.abc import Container, Iterable
from itertools import accumulate, combinations, product
from math import gcd, inf
from operator import mul
from typing import NamedTuple

from cofactor.common.formula import Terms

from .clauses import TRUE, Clauses

NODES_PER_ADDER_BIT = 16
"""A diagram propagates more and has fewer states, so it may be so much larger than the adders."""
MOST_NODES = 1_000_000
MOST_TABLE_BITS = 1 << 30
MOST_TABLE_WORK = 1 << 35


class Band(NamedTuple):
    """The weights of the true literals add up to a number from `least` to `most`."""

    terms: Terms
    least: int
    most: int


def normalized(terms: Iterable[tuple[int, int]], least: int) -> tuple[Terms, int]:
    """The same bound with each variable once, in rising order, and with positive weights.

    One that always holds has no terms and the bound 0, and one that never does has the bound 1.
    """
    weights: dict[int, int] = {}
    for weight, literal in terms:
        least -= weight * (literal < 0)
        weights[abs(literal)] = weights.get(abs(literal), 0) + (weight if literal > 0 else -weight)
    least -= weights.pop(TRUE, 0)
    least -= sum(weight for weight in weights.values() if weight < 0)
    total = sum(map(abs, weights.values()))
    if not 0 < least <= total:
        return (), int(least > 0)
    unit = gcd(*weights.values())
    kept = ((abs(w) // unit, v if w > 0 else -v) for v, w in sorted(weights.items()) if w)
    return tuple(kept), -(-least // unit)


def bands_of(sums: Iterable[tuple[Terms, int]], true: Container[int]) -> list[Band]:
    """Without the literals whose value is known. Bounds on the same sum are joined."""
    bounds: dict[Terms, tuple[int, int]] = {}
    for given, bound in sums:
        known = ((w, TRUE if x in true else -TRUE if -x in true else x) for w, x in given)
        terms, least = normalized(known, bound)
        most = total = sum(weight for weight, _ in terms)
        if terms and terms[0][1] < 0:
            terms, least, most = negated(terms), 0, total - least
        before = bounds.get(terms, (0, total))
        bounds[terms] = max(least, before[0]), min(most, before[1])
    return [Band(terms, *pair) for terms, pair in bounds.items()]


def negated(terms: Terms) -> Terms:
    return tuple((weight, -x) for weight, x in terms)


def write_band(band: Band, clauses: Clauses) -> None:
    terms, least, most = band
    total = sum(weight for weight, _ in terms)
    if least > most:
        return clauses.add([])
    if least > 0:
        clauses.add_with_constants([reaches(terms, least, clauses)])
    if most < total:
        clauses.add_with_constants([reaches(negated(terms), total - most, clauses)])
    return None


def subsets_in(band: Band) -> int | None:
    """The number of its solutions, or None if the table of sums would be too large.

    The table is one integer, with a field for the number of ways to reach each sum.
    """
    terms, least, most = band
    total, width = sum(weight for weight, _ in terms), len(terms) + 1
    if total - least < most:
        least, most = total - most, total - least
    bits = (most + 1) * width
    if bits > MOST_TABLE_BITS or bits * len(terms) > MOST_TABLE_WORK:
        return None
    ways, mask = 1, (1 << bits) - 1
    for weight, _ in sorted(terms):
        ways += (ways << weight * width) & mask if weight <= most else 0
    return (ways >> least * width) % ((1 << width) - 1)  # As casting out nines adds up digits.


def reaches(terms: Terms, least: int, clauses: Clauses) -> int:
    """A literal that is true just when the weights of the true literals add up to `least`."""
    flipped = negated(terms)
    missed = sum(weight for weight, _ in terms) - least + 1
    # With one sign for both, a lower and an upper bound on the same sum share their nodes.
    sign, side, bound = (1, terms, least) if terms[0][1] > 0 else (-1, flipped, missed)
    most_nodes = NODES_PER_ADDER_BIT * len(terms) * missed.bit_length()
    nodes = _diagram(side, bound, min(most_nodes, MOST_NODES))
    if nodes is None:
        return -_overflows(flipped, missed, clauses)
    literals = [-TRUE, TRUE]
    for x, low, high in nodes:
        literals.append(_node(x, literals[low], literals[high], clauses))
    return sign * literals[-1]


def _diagram(terms: Terms, least: int, most_nodes: int) -> list[tuple[int, int, int]] | None:
    """Nodes from the bottom up, each a literal and two children, or None if they are too many.

    A node says that the first terms reach a bound. It keeps the interval of all bounds for which
    it says the same (Abío, Nieuwenhuis, Oliveras and Rodríguez-Carbonell).
    """
    totals = accumulate((weight for weight, _ in terms), initial=0)
    levels = [[(-inf, 0, 1), (total + 1, inf, 0)] for total in totals]

    def find(level: int, bound: int) -> tuple[float, float, int] | None:
        found = levels[level][bisect_right(levels[level], (bound, inf, inf)) - 1]
        return found if bound <= found[1] else None

    nodes: list[tuple[int, int, int]] = []
    stack = [(len(terms), least)]
    while stack:
        level, bound = stack[-1]
        weight, x = terms[level - 1]
        if (low := find(level - 1, bound)) is None:
            stack.append((level - 1, bound))
        elif (high := find(level - 1, bound - weight)) is None:
            stack.append((level - 1, bound - weight))
        elif len(nodes) == most_nodes:
            return None
        else:
            stack.pop()
            if low[2] != high[2]:
                nodes.append((x, low[2], high[2]))
            node = low[2] if low[2] == high[2] else len(nodes) + 1
            first = low[0] if high[0] == -inf else max(low[0], high[0] + weight)
            last = low[1] if high[1] == inf else min(low[1], high[1] + weight)
            levels[level].insert(bisect_right(levels[level], (first,)), (first, last, node))
    return nodes


def _node(x: int, low: int, high: int, clauses: Clauses) -> int:
    """`high` if x is true, and else `low`, which implies it."""
    if (low, high) == (-TRUE, TRUE):
        return x
    if (node := clauses.nodes.get((x, low, high))) is None:
        node = clauses.nodes[x, low, high] = clauses.helper()
        for clause in ((-low, node), (-x, -high, node), (-node, high), (-node, x, low)):
            clauses.add_with_constants(clause)
    return node


def _overflows(terms: Terms, least: int, clauses: Clauses) -> int:
    """The sum starts so high that it overflows just when it has gained `least`."""
    width = least.bit_length()
    start = (1 << width) - least
    digits = [TRUE if start >> i & 1 else -TRUE for i in range(width)]
    carries = []
    for weight, x in terms:
        carry = -TRUE
        for i in range(width):
            added = x if min(weight, least) >> i & 1 else -TRUE
            digits[i], carry = _add([digits[i], added, carry], clauses)
        carries.append(carry)
    overflow = -TRUE
    for carry in carries:
        overflow = _node(carry, overflow, TRUE, clauses) if carry != -TRUE else overflow
    return overflow


def _add(bits: list[int], clauses: Clauses) -> tuple[int, int]:
    """The digit and the carry of a full adder."""
    for a, b in combinations(range(3), 2):
        other = bits[3 - a - b]
        if bits[a] == bits[b]:
            return other, bits[a]
        if bits[a] == -bits[b]:
            return -other, other
    digit, carry = clauses.helper(), clauses.helper()
    for signs in product((1, -1), repeat=3):
        is_odd = signs.count(-1) % 2
        clauses.add_with_constants([*map(mul, signs, bits), digit if is_odd else -digit])
    for a, b in combinations(bits, 2):
        clauses.add_with_constants([-a, -b, carry])
        clauses.add_with_constants([a, b, -carry])
    return digit, carry
