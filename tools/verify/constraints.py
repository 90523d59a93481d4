"""Constraints for `verify`, which does not trust the encoding that the engines get."""

from collections import defaultdict, deque
from collections.abc import Iterator
from itertools import combinations, product

from cofactor.common.formula import Formula, Terms

MOST_TOTALIZER_PAIRS = 1_000_000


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
        elif len(literals) * min(bound, len(literals) - bound) > MOST_TOTALIZER_PAIRS:
            last = _add_up(tuple((1, x) for x in literals), bound, clauses, last)
        elif bound > 0:
            from pysat.card import CardEnc, EncType

            encoding = CardEnc.atleast(list(literals), bound, last, encoding=EncType.totalizer)
            clauses += encoding.clauses
            last = max(last, encoding.nv)
    for terms, bound in formula.sums:
        last = _add_up(terms, bound, clauses, last)
    return clauses, last


def _add_up(terms: Terms, bound: int, clauses: list[list[int]], last: int) -> int:
    """Full adders leave one digit in each binary place (Warners). Returns the last variable."""
    false = last = last + 1
    clauses.append([-false])
    places: dict[int, deque[int]] = defaultdict(deque)
    for weight, x in terms:
        for place in range(weight.bit_length()):
            places[place].extend([x] * (weight >> place & 1))
    reached = -false
    for place in range(max(bound, sum(weight for weight, _ in terms)).bit_length()):
        bits = places[place]
        while len(bits) > 1:
            three = [bits.popleft() if bits else false for _ in range(3)]
            digit, carry = last + 1, (last := last + 2)
            for signs in product((1, -1), repeat=3):
                row = [sign * x for sign, x in zip(signs, three, strict=True)]
                clauses.append([*row, digit if signs.count(-1) % 2 else -digit])
            for a, b in combinations(three, 2):
                clauses += [[-a, -b, carry], [a, b, -carry]]
            bits.append(digit)
            places[place + 1].append(carry)
        # The digits so far reach those of the bound: by both if it has a 1 here, else by either.
        sign, last = 1 if bound >> place & 1 else -1, last + 1
        a, b, both = sign * (bits[0] if bits else false), sign * reached, sign * last
        clauses += [[-both, a], [-both, b], [both, -a, -b]]
        reached = last
    clauses.append([reached])
    return last


def broken(formula: Formula, row: list[int]) -> Iterator[str]:
    """The constraints that the row falsifies, as lines of a file."""
    true = set(row)
    for xor in formula.xors:
        if all(x in true or -x in true for x in xor) and sum(x in true for x in xor) % 2 == 0:
            yield " ".join(map(str, ["x", *xor, 0]))
    for literals, bound in formula.at_least:
        if sum(-x not in true for x in literals) < bound:
            yield " ".join(map(str, ["k", bound, *literals, 0]))
    for terms, bound in formula.sums:
        if sum(weight for weight, x in terms if -x not in true) < bound:
            yield " ".join(["w", *(f"{weight}*{x}" for weight, x in terms), ">=", str(bound)])
