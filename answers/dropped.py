"""The marginals of a graph that has dropped variables, where they need no second search."""

import time

from cofactor.common import defaults
from cofactor.common.deadline import Deadline
from cofactor.common.formula import Formula
from cofactor.common.graph.segments import Segments
from cofactor.common.tasks import EXACT


def marginals(formula: Formula, segments: Segments, deadline: Deadline) -> dict[int, int] | None:
    parities = segments[0].parities()
    if segments.dropped == {abs(parity[0]) for parity in parities}:
        return _by_parities(formula, segments, parities, deadline)
    return _by_rows(formula, segments, deadline)


def _by_parities(
    formula: Formula, segments: Segments, parities: list[list[int]], deadline: Deadline
) -> dict[int, int]:
    """If true literals weigh -1, the weighted count is the even solutions less the odd ones."""
    totals = dict.fromkeys(formula.shown, 0)
    for dag in segments:
        for variable, total in zip(formula.shown, dag.marginals(), strict=True):
            totals[variable] += total or 0
        for pivot, *others in parities:
            deadline.check()
            signs = [(abs(x), -1, 1) if x > 0 else (-x, 1, -1) for x in others]
            lead = dag.weight((signs, EXACT))[0]
            totals[abs(pivot)] += (dag.count() + (lead if pivot > 0 else -lead)) // 2
    return totals


def _by_rows(formula: Formula, segments: Segments, deadline: Deadline) -> dict[int, int] | None:
    """By going through all the solutions, unless their first ones show that to take long."""
    if segments.count * len(formula.shown) > defaults.MOST_LITERALS_TO_ADD_UP:
        return None
    totals, done, began = [0] * len(formula.shown), 0, time.monotonic()
    for rows in segments.runs():
        while (batch := rows.count_ones(min(256 + done, 1 << 16)))[0]:
            done, totals = done + batch[0], list(map(int.__add__, totals, batch[1]))
            deadline.check()
            spent, most = time.monotonic() - began, defaults.SECONDS_TO_ADD_UP
            if spent > most / 10 and spent * (segments.count - done) > most * done:
                return None
    return dict(zip(formula.shown, totals, strict=True))
