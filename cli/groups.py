"""Lets a command take a group of options as one parameter, which typer cannot do by itself."""

from collections.abc import Callable
from functools import update_wrapper
from inspect import Parameter, Signature, signature
from typing import Any


def is_group(parameter: Parameter) -> bool:
    return hasattr(parameter.annotation, "_fields")


def spread_groups(command: Callable[..., None]) -> Callable[..., None]:
    """Show typer the fields of each `NamedTuple` parameter in its place."""
    declared = signature(command, eval_str=True).parameters.values()
    spread: list[Parameter] = []
    for parameter in declared:
        if is_group(parameter):
            spread += signature(parameter.annotation).parameters.values()
        else:
            spread.append(parameter)

    def gather(parameter: Parameter, values: dict[str, Any]) -> Any:
        if is_group(parameter):
            return parameter.annotation(*(values[name] for name in parameter.annotation._fields))
        return values[parameter.name]

    def call(**values: Any) -> None:
        command(**{parameter.name: gather(parameter, values) for parameter in declared})

    update_wrapper(call, command)
    call.__annotations__ = {parameter.name: parameter.annotation for parameter in spread}
    call.__dict__["__signature__"] = Signature(
        [parameter.replace(kind=Parameter.KEYWORD_ONLY) for parameter in spread]
    )
    return call
