from cofactor.api import ask
from cofactor.cli.asking import asking
from cofactor.cli.display.console import say
from cofactor.cli.options import InputOptions, OutputPath, Place, Search, Source
from cofactor.common.numbers import plural


def export(
    source: Source,
    inputs: InputOptions,
    search: Search,
    place: Place,
    output: OutputPath = None,
) -> None:
    """Write the graph of all solutions, a d-DNNF, in d4's format.

    Example: cofactor export model.cnf -o model.nnf
    """
    with asking(source, inputs, search, place, output) as asked:
        formula, segments = ask.explicit_graph(asked.question)
        segments.export(asked.sink.write)
    if hidden := formula.variables - len(formula.shown):
        say(
            f"warning: the format has no projection, so {plural(hidden, 'hidden variable')} will "
            "read as always false. Ask the graph only about the shown ones"
        )
