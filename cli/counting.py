"""Writes a count, plain or weighted, with its last word and its exit code."""

from cofactor.answers.answer import Count
from cofactor.common.numbers import decimal
from cofactor.formats.output.formats import competition_lines, verdict

from .asking import Asked
from .display.console import Exit
from .ending import answered, point_to_why, tell_partial


def write_count(
    asked: Asked, found: Count, digits: int | None, competition: bool, sat_exit_codes: bool
) -> Exit:
    """A bare number is always exact: a lower bound comes only in words."""
    _, sink, stop, _ = asked
    complete = found.answer.complete
    lines = _weighted(found, digits, competition) if found.weight else _plain(found, competition)
    note = "" if complete else f"{stop.reason}; {found.so_far()}"
    stop.release()
    if note and (competition or (sink.path and sink.is_file)):
        lines.append(f"c partial: {note}")
    sink.write("".join(f"{line}\n" for line in lines).encode())
    if complete and not found.answer.count:
        point_to_why()
    if complete:
        return answered(found.solutions, sat_exit_codes)
    tell_partial(sink, note, shown=competition)
    return stop.exit


def _plain(found: Count, competition: bool) -> list[str]:
    if competition:
        return competition_lines(found.formula, found.solutions, found.answer.complete)
    return [decimal(found.solutions)] if found.answer.complete else []


def _weighted(found: Count, digits: int | None, competition: bool) -> list[str]:
    """The verdict follows the number of solutions, since their weights may add up to 0."""
    formula, answer, weight, _ = found
    assert weight
    kind = "wmc" if formula.projection is None else "pwmc"
    head = [verdict(answer.count, answer.complete), f"c s type {kind}"] if competition else []
    if not answer.complete:
        return head
    value = weight.text(digits)
    if not competition:
        return [value]
    fraction = value if "/" in value else f"{value}/1"
    return [
        *head,
        f"c s {'neg' * value.startswith('-')}log10-estimate {weight.log10():.15g}",
        f"c s exact arb {f'float {value}' if digits else f'frac {fraction}'}",
    ]
