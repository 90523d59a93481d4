"""The pages of --help, in a user's words. Typer's own show Python's types."""

from inspect import cleandoc
from typing import Any

from typer.core import TyperArgument, TyperCommand, TyperGroup, TyperOption

Sections = dict[str, list[tuple[str, str]]]


class CommandPage(TyperCommand):
    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        arguments = [p for p in self.params if isinstance(p, TyperArgument)]
        return [
            *(f"{p.metavar}" if p.required else f"[{p.metavar}]" for p in arguments),
            "[OPTIONS]",
        ]

    def format_help(self, ctx: Any, formatter: Any) -> None:
        _write(self, ctx, formatter, {})


class FrontPage(TyperGroup):
    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        return ["COMMAND", "[ARGUMENTS]", "[OPTIONS]"]

    def format_help(self, ctx: Any, formatter: Any) -> None:
        sections: Sections = {}
        for name, command in self.commands.items():
            assert isinstance(command, TyperCommand)
            summary = _paragraphs(command)[0]
            sections.setdefault(command.rich_help_panel or "Commands", []).append((name, summary))
        _write(self, ctx, formatter, sections)


def _write(page: TyperCommand | TyperGroup, ctx: Any, formatter: Any, sections: Sections) -> None:
    page.format_usage(ctx, formatter)
    for paragraph in _paragraphs(page):
        formatter.write_paragraph()
        if paragraph.startswith("Example"):  # on one line, so that it can be pasted
            formatter.write(f"{paragraph}\n")
        else:
            formatter.write_text(paragraph)
    others: list[tuple[str, str]] = []
    for parameter in page.get_params(ctx):
        if isinstance(parameter, TyperArgument):
            row = parameter.metavar or "", parameter.help or ""
            sections.setdefault("Arguments", []).append(row)
        elif isinstance(parameter, TyperOption):
            row = _spelling(parameter), _meaning(parameter)
            panel = parameter.rich_help_panel
            (sections.setdefault(panel, []) if panel else others).append(row)
    sections["Other options" if set(sections) - {"Arguments"} else "Options"] = others
    for title, rows in sections.items():
        with formatter.section(title):
            formatter.write_dl(rows)


def _paragraphs(page: TyperCommand | TyperGroup) -> list[str]:
    return [text.replace("\n", " ") for text in cleandoc(page.help or "").split("\n\n")]


def _spelling(option: TyperOption) -> str:
    names = ", ".join([*sorted(option.opts, key=len), *option.secondary_opts])
    return names if option.is_flag else f"{names} {option.metavar}"


def _meaning(option: TyperOption) -> str:
    default: object
    if isinstance(option.show_default, str):
        default = option.show_default
    elif option.envvar:
        default = f"${option.envvar}"
    else:
        default = None if option.is_flag else option.default
    return f"{option.help}" if default is None else f"{option.help} Default: {default}."
