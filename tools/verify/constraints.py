"""Constraints for `verify`, which does not trust the encoding that the engines get."""

from collections.abc import Iterator

from cofactor.common.formula import Formula


def plain_clauses(formula: Formula) -> tuple[list[list[int]], int]:
    """Clauses for the constraints, and the last variable, counting those that they add."""
    clauses: list[list[int]] = []
    last = formula.variables + formula.gates
    for xor in formula.xors:
        odd = last = last + 1
        clauses.append([-odd])
        for x in xor:
            last += 1
            clauses += [[-odd, -x, -last], [odd, x, -last], [-odd, x, last], [odd, -x, last]]
            odd = last
        clauses.append([odd])
    for literals, bound in formula.at_least:
        if bound > len(literals):
            clauses.append([])
        elif bound > 0:
            from pysat.card import CardEnc, EncType

            encoding = CardEnc.atleast(list(literals), bound, last, encoding=EncType.totalizer)
            clauses += encoding.clauses
            last = max(last, encoding.nv)
    return clauses, last


def broken(formula: Formula, row: list[int]) -> Iterator[str]:
    """The constraints that the row falsifies, as lines of a file."""
    true = set(row)
    for xor in formula.xors:
        if all(x in true or -x in true for x in xor) and sum(x in true for x in xor) % 2 == 0:
            yield " ".join(map(str, ["x", *xor, 0]))
    for literals, bound in formula.at_least:
        if sum(-x not in true for x in literals) < bound:
            yield " ".join(map(str, ["k", bound, *literals, 0]))
