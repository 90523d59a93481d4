"""The blocking calls of the Python interface. docs/python.md explains their keywords."""

import os
from typing import TYPE_CHECKING, Unpack, overload

from cofactor.common.tasks import Options
from cofactor.formats.input.seeds import Seed

from . import ask
from .keywords import Keywords, ToolKeywords, question_of, spelled_out
from .question import Source
from .solutions import Solutions, rows_of_cover
from .stream import Reading, Stream
from .values import checked_digits, value_of

if TYPE_CHECKING:
    from decimal import Decimal
    from fractions import Fraction

    from cofactor.formats.input.weights.listed import Values
    from cofactor.tools.cover import Start


@spelled_out
def solve(
    source: Source = None, *, extend: bool = False, **keywords: Unpack[Keywords]
) -> Solutions:
    """Find all solutions of `source`: clauses, a file, an expression, or an earlier answer.

    `where` adds expressions such as `"a => b | c"`, and needs no source. `names` names variables.
    `xors`, `at_least` and `at_most` add constraints, as `[[1, -2]]` and `[([1, 2, 3], 1)]`.
    `variables` adds free variables up to that number. `project` and `assume` take numbers or
    names. The work is done by `workers` local processes, which are gone when this returns, or by
    the workers of the server `redis`. The other arguments are the command's options of the same
    names, with `memory` in bytes. Raises IncompleteError after `timeout` seconds.
    """
    question = question_of(source, keywords, extend=extend)
    return Solutions(*ask.graph(question), question.extend)


@spelled_out
def count(source: Source = None, **keywords: Unpack[Keywords]) -> int:
    """The exact number of solutions. It takes what `solve` does, and keeps no graph."""
    question = question_of(source, keywords)
    return ask.require_whole(question, ask.count(question, weighs=False)).solutions


@overload
def weighted_count(
    source: Source = None,
    weights: "Values | None" = None,
    *,
    digits: int,
    **keywords: Unpack[Keywords],
) -> "Decimal": ...
@overload
def weighted_count(
    source: Source = None, weights: "Values | None" = None, **keywords: Unpack[Keywords]
) -> "Fraction": ...
@spelled_out
def weighted_count(
    source: Source = None,
    weights: "Values | None" = None,
    *,
    digits: int | None = None,
    **keywords: Unpack[Keywords],
) -> "Fraction | Decimal":
    """The sum of the solutions' weights, each the product of its literals' weights.

    `weights` replaces the file's own, as in `{1: "0.3", "-Motor": Fraction(1, 3)}`. A literal
    whose negation alone has a weight W weighs 1 - W. The sum is an exact Fraction, or with
    `digits` a rounded Decimal. The other arguments are those of `solve`.
    """
    question = question_of(source, keywords, weights=weights)
    found = ask.require_whole(question, ask.count(question, checked_digits(digits), weighs=True))
    assert found.weight
    return value_of(found.weight, digits)


@spelled_out
def stream(
    source: Source = None,
    *,
    cubes: bool = False,
    extend: bool = False,
    **keywords: Unpack[Keywords],
) -> Stream:
    """The solutions, or `cubes`, as they are found. It takes what `solve` does, and keeps none."""
    return Stream(Reading(question_of(source, keywords, extend=extend), cubes))


@spelled_out
def cover(
    source: Source = None,
    t: int = 2,
    *,
    start: "Start | None" = None,
    seed: Seed = None,
    extend: bool = False,
    **keywords: Unpack[ToolKeywords],
) -> list[list[int]]:
    """Few solutions that hold every possible combination of `t` literals of the shown variables.

    The rows of `start`, or of that file, come first. It needs no graph. Raises IncompleteError if
    a combination is still open after `timeout`.
    """
    return rows_of_cover(question_of(source, keywords, extend=extend), t, seed, start)


@spelled_out
def convert(source: Source = None, **keywords: Unpack[ToolKeywords]) -> str:
    """The source as the text of a DIMACS file, with its names and the same count."""
    return "".join(ask.convert(question_of(source, keywords)))


def load(source: str | os.PathLike[str], *, memory: int | None = None) -> Solutions:
    """The solutions in a file that `save` wrote, or of a job in an archive: URL/JOB.

    A large answer is read as it is needed, within `memory` bytes.
    """
    from cofactor.answers.opening import open_stored

    stored = open_stored(source, Options(memory=memory).memory)
    return Solutions(stored.formula, stored.segments())
