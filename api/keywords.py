"""The keywords of the Python interface, each declared once, and the question that they make."""

import os
import sys
from collections.abc import Callable, Mapping
from functools import wraps
from inspect import Parameter, iscoroutinefunction, signature
from typing import Any, Literal, TypedDict, TypeVar, cast

from cofactor.common.deadline import Deadline
from cofactor.common.errors import InputError
from cofactor.common.tasks import Detail, Options, check_timeout
from cofactor.formats.input.literals import whole_number
from cofactor.formats.input.problem import Problem

from .notebook import NotebookProgress
from .question import Answered, Question, Source, Watcher

Function = TypeVar("Function", bound=Callable[..., Any])


class _Search(TypedDict, total=False):
    """The fields of `Options` that a user sets."""

    engine: Literal["native", "reference"]
    split: Literal["block", "clause"]
    n0: int | None
    task_budget: int | None
    memory: int | None
    detail: Detail


class ToolKeywords(Problem, total=False):
    timeout: float | None


class JobKeywords(ToolKeywords, _Search, total=False):
    pass


class Keywords(JobKeywords, total=False):
    workers: int | None
    redis: str | None


def question_of(source: Source, keywords: Mapping[str, Any], **more: Any) -> Question:
    """`more` has other fields of the question."""

    def part(record: type) -> dict[str, Any]:
        return {name: keywords[name] for name in record.__annotations__ if name in keywords}

    workers = keywords.get("workers")
    if workers is not None and (whole_number(workers) or 0) < 1:
        raise InputError(f"workers must be a whole number from 1 up, not {workers!r}")
    if isinstance(source, Answered) and source._extends:
        more["extend"] = True
    return Question(
        source,
        cast(Problem, part(Problem)),
        Options(**part(_Search)),
        redis=keywords.get("redis") or os.environ.get("COFACTOR_REDIS_URL"),
        workers=workers,
        deadline=Deadline(check_timeout(keywords.get("timeout"))),
        watcher=NotebookProgress() if "ipykernel" in sys.modules else Watcher(),
        **more,
    )


def spelled_out(function: Function) -> Function:
    """Makes `**keywords: Unpack[Record]` show the record's fields in help, and refuse others."""
    declared = signature(function)
    *parameters, rest = declared.parameters.values()
    for name, kind in rest.annotation.__args__[0].__annotations__.items():
        default = False if kind is bool else getattr(Options, name, None)
        parameters.append(Parameter(name, Parameter.KEYWORD_ONLY, default=default, annotation=kind))
    names = {parameter.name for parameter in parameters}

    def call(*arguments: Any, **keywords: Any) -> Any:
        if unknown := keywords.keys() - names:
            raise TypeError(
                f"{function.__qualname__}() got an unexpected keyword argument {min(unknown)!r}"
            )
        return function(*arguments, **keywords)

    async def await_call(*arguments: Any, **keywords: Any) -> Any:
        return await call(*arguments, **keywords)

    checked = wraps(function)(await_call if iscoroutinefunction(function) else call)
    checked.__dict__["__signature__"] = declared.replace(parameters=parameters)
    return cast(Function, checked)
