"""Tells when counters are best searched in the order of the variables' numbers."""

from collections import Counter

from cofactor.common.formula import Formula

LEAST_CELLS = 200
"""Of a counter that is long enough to mislead the search's own choice."""
MOST_STATES = 50_000_000


def suits_sweep(formula: Formula) -> bool:
    """Whether the states at all cuts are few. The clauses of a counter would not show that.

    It has a helper for each sum, which makes it look wide, yet only one of the sums holds.
    """
    if formula.projection is not None or formula.xors or formula.gates:
        return False
    if all(k * (len(literals) - k) < LEAST_CELLS for literals, k in formula.at_least):
        return False
    sums: dict[tuple[int, ...], int] = {}
    for literals, k in formula.at_least:
        variables = tuple(sorted(map(abs, literals)))
        if 0 < k <= len(literals):
            sums[variables] = max(sums.get(variables, 0), 1 + min(k, len(literals) - k + 1))
    factors: dict[int, float] = {}
    for variables, states in sums.items():
        factors[variables[0]] = factors.get(variables[0], 1) * min(states, MOST_STATES)
        factors[variables[-1]] = factors.get(variables[-1], 1) / min(states, MOST_STATES)

    # The clauses across a cut remember either which of them are true, or their variables.
    clauses: Counter[int] = Counter()
    last: dict[int, int] = {}
    for clause in filter(None, formula.clauses()):
        low, high = min(map(abs, clause)), max(map(abs, clause))
        clauses[low] += 1
        clauses[high] -= 1
        for v in map(abs, clause):
            last[v] = max(last.get(v, 0), high)
    forgotten = Counter(last.values())

    total, counters, open_clauses, remembered = 0.0, 1.0, 0, 0
    for v in sorted({*last, *(v for variables in sums for v in variables)}):
        counters *= factors.get(v, 1)
        open_clauses += clauses[v]
        remembered += (v in last) - forgotten[v]
        total += counters * 2 ** min(open_clauses, remembered)
        if not total <= MOST_STATES:
            return False
    return True
