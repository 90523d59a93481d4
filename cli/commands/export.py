from ..options import OutputPath, Place, Problem, Search, Source, Timeout


def export(
    source: Source,
    problem: Problem,
    search: Search,
    place: Place,
    output: OutputPath = None,
    timeout: Timeout = None,
) -> None:
    """Write the graph of all solutions, a d-DNNF, in d4's format.

    Example: cofactor export model.cnf -o model.nnf
    """
    from ..console import say
    from ..searching import whole_graph
    from ..writing import output_to

    with output_to(output) as sink:
        formula, dag = whole_graph(source, problem, search, place, timeout)
        dag.export(sink.write)
    if hidden := formula.variables - len(formula.shown):
        say(
            f"warning: the format has no projection, so a reader takes the {hidden:,} hidden "
            f"variables for free ones, and counts 2^{hidden} times too many"
        )
