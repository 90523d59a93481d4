"""How a command declares its parameters: in `Annotated`, one by one or as a `NamedTuple` of them.

The declarations are plain records, so that a command can run without loading typer.
"""

from collections.abc import Callable
from inspect import Parameter, signature
from typing import Any, NamedTuple

Command = Callable[..., None]


class Argument(NamedTuple):
    metavar: str
    help: str
    is_optional: bool = False


class Option(NamedTuple):
    panel: str | None
    help: str
    names: tuple[str, ...]
    """With none it is called as its parameter is."""
    metavar: str | None = None
    min: int | None = None
    parser: Callable[[str], Any] | None = None
    """Raises InputError."""
    envvar: str | None = None
    show_default: bool | str = True


def option(panel: str | None, help: str, *names: str, **more: Any) -> Option:
    return Option(panel, help, names, **more)


def _is_group(parameter: Parameter) -> bool:
    return hasattr(parameter.annotation, "_fields")


def parameters_of(command: Command) -> list[Parameter]:
    """With the fields of each group in its place."""
    spread: list[Parameter] = []
    for parameter in signature(command, eval_str=True).parameters.values():
        if _is_group(parameter):
            spread += signature(parameter.annotation).parameters.values()
        elif getattr(parameter.annotation.__metadata__[0], "is_optional", False):
            spread.append(parameter.replace(default=None))
        else:
            spread.append(parameter)
    return spread


def call(command: Command, values: dict[str, Any]) -> None:
    """Run the command with a value for each of `parameters_of` it."""
    gathered = {}
    for name, parameter in signature(command, eval_str=True).parameters.items():
        if _is_group(parameter):
            gathered[name] = parameter.annotation(*map(values.get, parameter.annotation._fields))
        else:
            gathered[name] = values[name]
    command(**gathered)
