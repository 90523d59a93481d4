"""Tells when counters and sums are best searched variable by variable, and in which order."""

from array import array
from collections import Counter, defaultdict
from dataclasses import replace
from math import inf, log2
from typing import NamedTuple

from cofactor.common.formula import Formula

from .sums import bands_of

LEAST_CELLS = 200
"""Of a counter that is long enough to mislead the search's own choice."""
MOST_STATES = 50_000_000
MOST_STATES_OF_SUMS = 5_000_000_000
"""Far fewer values of weighted sums occur together than the estimate allows."""


class _Sum(NamedTuple):
    variables: list[int]
    states: int
    """How many of its values so far differ in what they leave for the rest."""


def suits_sweep(formula: Formula) -> bool:
    """Whether the states at all cuts are few. The clauses of a counter would not show that.

    It has a helper for each sum, which makes it look wide, yet only one of the sums holds.
    """
    if not _may_sweep(formula):
        return False
    states = _states(*_parts_of(formula), {v: v for v in _used(formula)})
    return states <= (MOST_STATES_OF_SUMS if formula.sums else MOST_STATES)


def renumbered_for_sweep(formula: Formula) -> tuple[Formula, list[int]]:
    """With one sum after another if that leaves fewer states at the cuts; and the old numbers.

    A roster that is numbered by shift would have the minutes of all people open at once.
    """
    if not _may_sweep(formula):
        return formula, []
    (sums, clauses), used = _parts_of(formula), _used(formula)
    widest_first = sorted(sums, key=lambda one: -one.states.bit_length())
    order = dict.fromkeys([*(v for one in widest_first for v in one.variables), *used])
    place = dict(zip(order, used, strict=True))
    if _states(sums, clauses, place) >= _states(sums, clauses, {v: v for v in used}):
        return formula, []
    new = {0: 0} | place | {-v: -number for v, number in place.items()}
    renumbered = replace(
        formula,
        literals=array("i", map(new.__getitem__, formula.literals)),
        at_least=tuple((tuple(new[x] for x in literals), k) for literals, k in formula.at_least),
        sums=tuple((tuple((w, new[x]) for w, x in terms), k) for terms, k in formula.sums),
    )
    old = {number: v for v, number in place.items()}
    return renumbered, [old.get(v, v) for v in range(1, formula.variables + 1)]


def _may_sweep(formula: Formula) -> bool:
    if formula.projection is not None or formula.xors or formula.gates:
        return False
    cells = (k * (len(literals) - k) for literals, k in formula.at_least)
    return bool(formula.sums) or max(cells, default=0) >= LEAST_CELLS


def _used(formula: Formula) -> list[int]:
    literals = {*formula.literals, *(x for literals, _ in formula.at_least for x in literals)}
    return sorted({*map(abs, literals), *(abs(x) for t, _ in formula.sums for _, x in t)} - {0})


def _parts_of(formula: Formula) -> tuple[list[_Sum], list[list[int]]]:
    """The sums, and the clauses but for those that are one more bound on a counter's variables."""
    bounds, clauses = list(formula.at_least), []
    counted = {frozenset(map(abs, literals)) for literals, _ in bounds}
    for clause in filter(None, formula.clauses()):
        if frozenset(map(abs, clause)) in counted:
            bounds.append((tuple(clause), 1))
        else:
            clauses.append(clause)
    ones = ((tuple((1, x) for x in literals), k) for literals, k in bounds)
    sums = []
    for terms, least, most in bands_of([*ones, *formula.sums], ()):
        total = sum(weight for weight, _ in terms)
        rising, falling = most if most < total else least, total - (least or most)
        sums.append(_Sum([abs(x) for _, x in terms], 1 + max(0, min(rising, falling))))
    return sums, clauses


def _states(sums: list[_Sum], clauses: list[list[int]], place: dict[int, int]) -> float:
    """An upper bound on the states of all cuts together. The changes are kept in bits."""
    change: dict[int, float] = defaultdict(float)
    for variables, states in sums:
        before = 0.0
        for done, v in enumerate(sorted(place[v] for v in variables), 1):
            now = min(log2(states), done, len(variables) - done)
            change[v], before = change[v] + now - before, now

    # The clauses across a cut remember either which of them are true, or their variables.
    opened: Counter[int] = Counter()
    last: dict[int, int] = {}
    for clause in clauses:
        places = [place[abs(x)] for x in clause]
        high = max(places)
        opened[min(places)] += 1
        opened[high] -= 1
        for v in places:
            last[v] = max(last.get(v, 0), high)
    forgotten = Counter(last.values())

    total, bits, open_clauses, remembered = 0.0, 0.0, 0, 0
    for v in sorted({*last, *change}):
        bits += change[v]
        open_clauses += opened[v]
        remembered += (v in last) - forgotten[v]
        if (width := bits + min(open_clauses, remembered)) > 100:
            return inf
        total += 2**width
    return total
