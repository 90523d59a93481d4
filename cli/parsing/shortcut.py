"""Reads a plain, correct command line without typer.

Typer and the pydantic that it loads take longer to start than most formulas take to solve. So
they are left for help, for mistakes and for any spelling that is not known here.
"""

import os
from collections.abc import Iterator
from inspect import Parameter
from types import UnionType
from typing import Any, Literal, Union, get_args, get_origin

from .parameters import Argument, Command, Option, parameters_of


def read(command: Command, words: list[str]) -> dict[str, Any] | None:
    """The value of each parameter, as typer would give it. None leaves the line to typer."""
    try:
        return _read(parameters_of(command), iter(words))
    except (LookupError, ValueError, StopIteration):
        return None


def _read(parameters: list[Parameter], words: Iterator[str]) -> dict[str, Any]:
    values = {parameter.name: parameter.default for parameter in parameters}
    arguments: list[Parameter] = []
    options: dict[str, Parameter] = {}
    for parameter in parameters:
        declared = get_args(parameter.annotation)[1]
        if isinstance(declared, Argument):
            arguments.append(parameter)
            continue
        options |= dict.fromkeys(
            declared.names or [f"--{parameter.name.replace('_', '-')}"], parameter
        )
        if declared.envvar and (text := os.environ.get(declared.envvar)):
            values[parameter.name] = _value(parameter, text)

    for word in words:
        if word == "-" or not word.startswith("-"):
            values[arguments.pop(0).name] = word
            continue
        name, equals, text = word.partition("=") if word.startswith("--") else (word, "", "")
        parameter = options[name]
        if _type_of(parameter) is bool and not equals:
            values[parameter.name] = True
        elif _type_of(parameter) == list[str]:
            earlier = values[parameter.name] or []
            values[parameter.name] = [*earlier, text if equals else next(words)]
        else:
            values[parameter.name] = _value(parameter, text if equals else next(words))
    if arguments and arguments[0].default is Parameter.empty:
        raise LookupError(arguments[0].name)
    return values


def _type_of(parameter: Parameter) -> Any:
    kind = get_args(parameter.annotation)[0]
    return get_args(kind)[0] if get_origin(kind) in (Union, UnionType) else kind


def _value(parameter: Parameter, text: str) -> Any:
    declared: Option = get_args(parameter.annotation)[1]
    kind = _type_of(parameter)
    if declared.parser:
        return declared.parser(text)
    if kind is int and text.isascii() and text.isdigit() and int(text) >= (declared.min or 0):
        return int(text)
    if kind is str or (get_origin(kind) is Literal and text in get_args(kind)):
        return text
    raise ValueError(text)
