"""Why something holds in every solution. It needs python-sat, so it is loaded by itself."""

from os import PathLike, fsdecode
from typing import Unpack, cast

from cofactor.common.errors import InputError
from cofactor.formats.input import load
from cofactor.formats.input.origins import Origins, Reason
from cofactor.tools.why import reasons_for

from .keywords import ToolKeywords, question_of, spelled_out
from .question import Question, Source
from .sources import stored


@spelled_out
def why(
    source: Source = None, claim: str | None = None, **keywords: Unpack[ToolKeywords]
) -> list[Reason]:
    """A minimal set of constraints and assumptions that forces the `claim`, such as "!Grill".

    With no claim, they leave no solution. Each has a `file`, a `line` and a `text`. If it is not
    so, this raises NotForcedError, which has a `solution`.
    """
    return reasons(question_of(source, keywords), claim)


def reasons(question: Question, claim: object) -> list[Reason]:
    source, problem = question.source, question.problem
    name = fsdecode(source) if isinstance(source, str | PathLike) else "<clauses>"
    formula = known.formula if (known := stored(question)) else None
    if problem.get("minimal") or problem.get("maximal") or (formula and formula.extremal):
        raise InputError(
            "fewer constraints may leave fewer minimal solutions, so no set of them is a reason: "
            "ask why of all solutions"
        )
    origins = Origins(formula or cast(load.Source, source), name, problem, question.deadline)
    return reasons_for(origins, claim, question.deadline)
