"""A formula as factors over its shown variables, so that two versions share all that is unchanged.

A factor is a clause, or a block: rules that hidden variables tie together. It says that some values
of those satisfy them.
"""

from collections.abc import Callable, Iterable, Mapping
from operator import neg
from typing import NamedTuple

from cofactor.common.formula import Formula, Literals
from cofactor.formats.input.models.rules import OR, Rule, constraints_of

HIDDEN = 1 << 28
"""A block's hidden variables are numbered from here on, as they first appear."""

Block = tuple[Rule, ...]


class Factors(NamedTuple):
    """The dicts are sets that keep their order."""

    clauses: dict[Literals, None]
    blocks: dict[Block, None]

    def shared_with(self, other: "Factors", is_shared: bool = True) -> "Factors":
        return Factors(
            dict.fromkeys(one for one in self.clauses if (one in other.clauses) == is_shared),
            dict.fromkeys(one for one in self.blocks if (one in other.blocks) == is_shared),
        )


def factors_of(
    formula: Formula, numbers: Mapping[int, int], false: Iterable[int], check: Callable[[], None]
) -> Factors:
    """`numbers` renames the shown variables. Each of `false` is one more that must be false."""
    new = [numbers.get(v, HIDDEN + v) for v in range(1, formula.variables + formula.gates + 1)]
    rename = [0, *new, *map(neg, reversed(new))].__getitem__
    clauses: dict[Literals, None] = dict.fromkeys((-v,) for v in false)
    rules = [rule.renamed(rename) for rule in constraints_of(formula)]
    literals, start = list(map(rename, formula.literals)), 0
    while start < len(literals):
        end = literals.index(0, start)
        clause, start = tuple(sorted(literals[start:end])), end + 1
        if clause and (clause[0] < -HIDDEN or clause[-1] > HIDDEN):
            rules.append(Rule(OR, tuple(literals[end - len(clause) : end])))
        else:
            clauses[clause] = None
        if not end & 0xFFF:
            check()
    return Factors(clauses, dict.fromkeys(map(_renumbered, _tied(rules))))


def hidden_in(rules: Iterable[Rule]) -> list[int]:
    return [*dict.fromkeys(abs(x) for rule in rules for x in rule.literals if abs(x) > HIDDEN)]


def renamed(block: Iterable[Rule], numbers: Mapping[int, int]) -> Block:
    """Variables that have no new number keep their own."""

    def rename(x: int) -> int:
        return numbers.get(x, x) if x > 0 else -numbers.get(-x, -x)

    return tuple(rule.renamed(rename) for rule in block)


def _tied(rules: list[Rule]) -> Iterable[list[Rule]]:
    parents: dict[int, int] = {}

    def root(v: int) -> int:
        while (parent := parents.get(v, v)) != v:
            parents[v] = parents.get(parent, parent)
            v = parent
        return v

    members = [hidden_in([rule]) or [-number] for number, rule in enumerate(rules)]
    for first, *others in members:
        for other in others:
            parents[root(other)] = root(first)
    blocks: dict[int, list[Rule]] = {}
    for rule, variables in zip(rules, members, strict=True):
        blocks.setdefault(root(variables[0]), []).append(rule)
    return blocks.values()


def _renumbered(rules: list[Rule]) -> Block:
    return renamed(rules, {v: HIDDEN + number for number, v in enumerate(hidden_in(rules), 1)})
