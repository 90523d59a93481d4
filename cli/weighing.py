"""Gets and writes the weighted count for a command."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from cofactor.answers.answer import Answer
from cofactor.answers.weighted_count import WeightedCount, weighted_count
from cofactor.common.formula import Formula
from cofactor.common.numbers import decimal
from cofactor.common.tasks import Options
from cofactor.formats.output.formats import verdict
from cofactor.formats.output.sink import Sink

from .display.console import Exit, say
from .display.progress import Progress
from .options import Place
from .searching import follow
from .stopping import Stop
from .writing import close_count

if TYPE_CHECKING:
    from cofactor.answers.stored import Stored


def weigh(
    formula: Formula,
    known: Answer | Stored | None,
    digits: int | None,
    options: Options,
    place: Place,
    stop: Stop,
) -> WeightedCount:
    def search(formula: Formula, precision: int) -> Answer:
        if known:
            say("note: the job kept no graph, and its count does not tell this: searching again")
        answer = Answer(formula, count_only=True)
        with Progress() as progress, stop:
            follow(
                answer, replace(options, precision=precision), place, progress, stop.seconds_left
            )
        return answer

    return weighted_count(formula, digits, search, known)


def write_weight(
    found: WeightedCount,
    digits: int | None,
    competition: bool,
    sink: Sink,
    stop: Stop,
    sat_exit_codes: bool,
) -> Exit:
    """The verdict follows the number of solutions, since their weights may add up to 0."""
    formula, answer, weight = found
    lines, note = [], ""
    if competition:
        kind = "wmc" if formula.projection is None else "pwmc"
        lines += [verdict(answer.count, answer.complete), f"c s type {kind}"]
    if not answer.complete:
        bound = found.so_far() or f"there are at least {decimal(answer.count)} solutions"
        note = f"{stop.reason}; {bound}"
    elif not competition:
        lines.append(weight.text(digits))
    else:
        value = weight.text(digits)
        fraction = value if "/" in value else f"{value}/1"
        lines += [
            f"c s {'neg' * value.startswith('-')}log10-estimate {weight.log10():.15g}",
            f"c s exact arb {f'float {value}' if digits else f'frac {fraction}'}",
        ]
    return close_count(lines, note, answer.count, competition, sink, stop, sat_exit_codes)
