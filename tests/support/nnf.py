"""A strict reader of d4's .nnf format."""

from functools import cache
from itertools import product


def nnf_solutions(text, variables):
    """A sorted list, in which a solution comes twice if two branches overlap."""
    kinds, edges = {}, {}
    for line in text.splitlines():
        *words, end = line.split()
        assert end == "0"
        if words[0] in "oatf":
            assert int(words[1]) == len(kinds) + 1
            kinds[len(kinds) + 1] = words[0]
        else:
            source, target, *literals = map(int, words)
            assert target in kinds
            assert kinds[source] == "o" or (kinds[source] == "a" and not literals)
            # ddnnife fails on a bare edge to true, but for the root's.
            assert literals or kinds[target] != "t" or source == 1
            edges.setdefault(source, []).append((target, tuple(literals)))

    @cache
    def cubes(node):
        below = [[own + rest for rest in cubes(target)] for target, own in edges.get(node, [])]
        if kinds[node] in "at":
            return [sum(parts, ()) for parts in product(*below)]
        return [cube for branch in below for cube in branch]

    found = []
    for cube in cubes(1):
        value = {abs(literal): [literal] for literal in cube}
        assert len(value) == len(cube)
        found += product(*(value.get(v, [v, -v]) for v in variables))
    assert cubes.cache_info().currsize == len(kinds), "a node is out of reach"
    return sorted(found)
