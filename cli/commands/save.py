from cofactor.answers import saved
from cofactor.api import ask
from cofactor.cli.asking import asking
from cofactor.cli.options import InputOptions, OutputPath, Place, Search, Source
from cofactor.common.errors import InputError


def save(
    source: Source,
    inputs: InputOptions,
    search: Search,
    place: Place,
    output: OutputPath = None,
) -> None:
    """Keep the graph of all solutions in one file, which other commands take as a source.

    Example: cofactor save model.cnf -o model.cofactor
    """
    saved.check_name(output)
    with asking(source, inputs, search, place, output, sync=True) as asked:
        if asked.sink.is_terminal:
            raise InputError("a saved graph is binary, and no use on a terminal: add -o PATH")
        saved.write(*ask.graph(asked.question), asked.sink.write)
