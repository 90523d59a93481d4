from cofactor.cli.options import InputOptions, OutputPath, Place, Search, Source, Timeout


def save(
    source: Source,
    inputs: InputOptions,
    search: Search,
    place: Place,
    output: OutputPath = None,
    timeout: Timeout = None,
) -> None:
    """Keep the graph of all solutions in one file, which other commands read with no search.

    Example: cofactor save model.cnf -o model.cofactor
    """
    from cofactor.answers import saved
    from cofactor.cli.searching import whole_graph
    from cofactor.cli.writing import output_to
    from cofactor.common.errors import InputError

    saved.check_name(output)
    with output_to(output, source, sync=True) as sink:
        if sink.is_terminal:
            raise InputError("a saved graph is binary, and no use on a terminal: add -o PATH")
        saved.write(*whole_graph(source, inputs, search, place, timeout), sink.write)
