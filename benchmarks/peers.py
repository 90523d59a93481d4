"""Counts with a peer from PyPI: python peers.py NAME CLEAN_FILE"""

import sys
from pathlib import Path


def read(path):
    header, *lines = Path(path).read_text().splitlines()
    shown = [int(v) for v in lines.pop(0).split()[3:-1]] if lines and lines[0][0] == "c" else None
    return int(header.split()[2]), [[int(x) for x in line.split()[:-1]] for line in lines], shown


def d4(path):
    import py_d4

    return py_d4.Solver(path).count().getResult()


def tididi(path):
    import tididi_cnf

    mode = "pmc" if "c p show" in Path(path).read_text() else "mc"
    return tididi_cnf.count_file(path, mode=mode).count


def ganak(path):
    import pyganak

    variables, clauses, shown = read(path)
    counter = pyganak.Counter()
    counter.new_vars(variables)
    counter.add_clauses(clauses)
    if shown is not None:
        counter.set_sampling_set(shown)
    return counter.count()


def pysat(path):
    from pysat.solvers import Solver

    variables, clauses, shown = read(path)
    shown = range(1, variables + 1) if shown is None else shown
    count = 0
    with Solver(name="cadical153", bootstrap_with=clauses) as solver:
        while solver.solve():
            count += 1
            true = set(solver.get_model())
            solver.add_clause([-v if v in true else v for v in shown])
    return count


def minicard(path):
    """Also prints each solution. It reads KNF and cnf+ with one constraint on each line."""
    from pysat.solvers import Minicard

    count = 0
    with Minicard() as solver:
        for words in map(str.split, Path(path).read_text().splitlines()):
            if not words or words[0] in ("c", "p"):
                continue
            if words[0] == "k":
                words = [*words[2:-1], ">=", words[1]]
            if words[-2:-1] == ["<="]:
                solver.add_atmost([int(x) for x in words[:-2]], int(words[-1]))
            elif words[-2:-1] == [">="]:
                solver.add_atmost([-int(x) for x in words[:-2]], len(words) - 2 - int(words[-1]))
            else:
                solver.add_clause([int(x) for x in words[:-1]])
        for model in solver.enum_models():
            print("v", " ".join(map(str, model)), 0)
            count += 1
    return count


def aeon(path):
    from biodivine_aeon import AsynchronousGraph, BooleanNetwork, FixedPoints

    network = BooleanNetwork.from_file(path).infer_valid_graph()
    return FixedPoints.symbolic(AsynchronousGraph(network)).cardinality()


def mpbn(path):
    from mpbn import MPBooleanNetwork

    network = MPBooleanNetwork(path)
    symbols = {symbol.obj for rule in network.values() for symbol in rule.get_symbols()}
    for node in symbols - set(network):  # An input keeps its value.
        network[node] = node
    return network.count_fixedpoints()


PEERS = {"d4": d4, "tididi": tididi, "Ganak": ganak, "python-sat": pysat, "MiniCard": minicard}
PEERS |= {"AEON": aeon, "mpbn": mpbn}

if __name__ == "__main__":
    sys.set_int_max_str_digits(0)
    print("\ncount:", PEERS[sys.argv[1]](sys.argv[2]))
