"""The commands as a typer application, which gives them their help and their usage errors."""

from collections.abc import Callable, Iterable
from inspect import Parameter, Signature
from typing import Annotated, Any, Literal, get_args, get_origin

import typer

from cofactor.common.errors import InputError

from .help import CommandPage, FrontPage
from .parameters import Argument, Command, Option, call, parameters_of


def cofactor(
    version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False,
) -> None:
    """Find, count and sample all solutions of a CNF formula.

    `cofactor COMMAND --help` describes a command and its options.

    Example: cofactor solve model.cnf --limit 10
    """


def build(commands: Iterable[tuple[Command, str]]) -> typer.Typer:
    """Each command comes with the panel of the help that lists it."""
    app = typer.Typer(
        cls=FrontPage,
        callback=cofactor,
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    for command, panel in commands:
        app.command(command.__name__, cls=CommandPage, rich_help_panel=panel)(for_typer(command))
    return app


def for_typer(command: Command) -> Command:
    """The command with the signature that typer expects: no groups, and its own declarations."""

    def adapted(**values: Any) -> None:
        call(command, values)

    parameters = [
        p.replace(kind=Parameter.KEYWORD_ONLY, annotation=_translated(p.annotation))
        for p in parameters_of(command)
    ]
    adapted.__doc__ = command.__doc__
    adapted.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    adapted.__dict__["__signature__"] = Signature(parameters)
    return adapted


def _translated(annotation: Any) -> Any:
    kind, declared = get_args(annotation)
    if isinstance(declared, Argument):
        declared = typer.Argument(metavar=declared.metavar, help=declared.help)
    elif isinstance(declared, Option):
        declared = typer.Option(
            *declared.names,
            help=declared.help,
            rich_help_panel=declared.panel,
            metavar=declared.metavar or _choices(kind),
            min=declared.min,
            parser=declared.parser and _with_usage_errors(declared.parser),
            envvar=declared.envvar,
            show_default=declared.show_default,
        )
    return Annotated[kind, declared]


def _choices(kind: Any) -> str | None:
    return "|".join(get_args(kind)) if get_origin(kind) is Literal else None


def _with_usage_errors(parser: Callable[[str], Any]) -> Callable[[str], Any]:
    def parse(text: str) -> Any:
        try:
            return parser(text)
        except InputError as error:
            raise typer.BadParameter(str(error)) from None

    return parse
