"""The kernel's linker, given formulas and fragments."""

from cofactor.common.formula import Formula
from cofactor.common.graph.tally import checked
from cofactor.common.tasks import ROOT, Fragment
from cofactor.formats.output.formats import columns_of
from cofactor.kernel.graph import Arena, Linker


def new_linker(formula: Formula, arena: Arena) -> Linker:
    return Linker(ROOT.id, columns_of(formula), arena)


def link(linker: Linker, f: Fragment) -> None:
    with checked():
        linker.add(
            f.task, f.session, f.first, f.end, f.root, f.nodes, f.leaves, f.children, f.alone
        )


def confirm(graph_count: int, tally_count: int) -> None:
    """The engines worked the tally out, and the linker the graph's count."""
    with checked():
        if graph_count != tally_count:
            raise ValueError("the graph does not have the count of its tally")
