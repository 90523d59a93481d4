from cofactor.cli.options import InputOptions, OutputPath, Place, Search, Source, Timeout


def export(
    source: Source,
    inputs: InputOptions,
    search: Search,
    place: Place,
    output: OutputPath = None,
    timeout: Timeout = None,
) -> None:
    """Write the graph of all solutions, a d-DNNF, in d4's format.

    Example: cofactor export model.cnf -o model.nnf
    """
    from cofactor.cli.display.console import say
    from cofactor.cli.searching import whole_graph
    from cofactor.cli.writing import output_to
    from cofactor.common.numbers import plural

    with output_to(output, source) as sink:
        formula, segments = whole_graph(source, inputs, search, place, timeout)
        segments.export(sink.write)
    if hidden := formula.variables - len(formula.shown):
        say(
            f"warning: the format has no projection, so {plural(hidden, 'hidden variable')} will "
            "read as always false. Ask the graph only about the shown ones"
        )
