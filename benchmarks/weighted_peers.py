"""A weighted count by a peer from PyPI: python weighted_peers.py NAME CLEAN_FILE"""

import sys
from decimal import Context, Decimal
from fractions import Fraction
from pathlib import Path


def read(path):
    header, *lines = map(str.split, Path(path).read_text().splitlines())
    clauses = [list(map(int, words[:-1])) for words in lines if words[0] != "c"]
    weights = {int(words[3]): words[4] for words in lines if words[2:3] == ["weight"]}
    shown = [list(map(int, words[3:-1])) for words in lines if words[2:3] == ["show"]]
    return int(header[2]), clauses, weights, shown[0] if shown else None


def d4(path):
    import py_d4

    solver = py_d4.Solver(path)
    solver.setWeights(read(path)[2], py_d4.WeightType.FLOAT)
    return solver.count().getResult()


def tididi(path):
    import tididi_cnf

    mode = "pwmc" if "c p show" in Path(path).read_text() else "wmc"
    count = tididi_cnf.count_file(path, mode=mode).count
    if isinstance(count, Fraction):
        return Context().divide(Decimal(count.numerator), Decimal(count.denominator))
    return count


def ganak(path):
    import pyganak

    variables, clauses, weights, shown = read(path)
    counter = pyganak.WeightedCounter()
    counter.new_vars(variables)
    counter.add_clauses(clauses)
    if shown is not None:
        counter.set_sampling_set(shown)
    for literal, weight in weights.items():
        counter.set_lit_weight(literal, float(weight))
    return counter.count()


if __name__ == "__main__":
    print("\ncount:", {"d4": d4, "tididi": tididi, "Ganak": ganak}[sys.argv[1]](sys.argv[2]))
