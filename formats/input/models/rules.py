"""A formula's clauses, XORs and sums in one form, from which a model can be made again."""

from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

from cofactor.common.formula import Formula, Literals
from cofactor.formats.input.labels import word_of

from .model import SUM, XOR, Model

OR = "or"


class Rule(NamedTuple):
    kind: str
    literals: Literals
    weights: tuple[int, ...] = ()
    least: int = 0

    def renamed(self, rename: Callable[[int], int]) -> "Rule":
        return self._replace(literals=tuple(map(rename, self.literals)))

    def clause_in(self, model: Model) -> Literals:
        """Literals of the model, of which one is true just if the rule holds."""
        if self.kind == SUM:
            terms = zip(self.weights, self.literals, strict=True)
            return (model.compared(terms, ">=", self.least),)
        return self.literals if self.kind == OR else (model.odd(self.literals),)

    def text(self, labels: Mapping[int, str]) -> str:
        """As `--where` reads it."""
        words = [word_of(x, labels) for x in self.literals]
        if self.kind != SUM:
            return (" | " if self.kind == OR else " ^ ").join(words) or "false"
        factors = (f"{weight}*" if weight != 1 else "" for weight in self.weights)
        words = [f"({word})" if word[0] == "!" else word for word in words]
        return f"{' + '.join(map(str.__add__, factors, words)) or 0} >= {self.least}"


def constraints_of(formula: Formula) -> Iterator[Rule]:
    """All but the clauses."""
    yield from (Rule(XOR, literals) for literals in formula.xors)
    for literals, least in formula.at_least:
        yield Rule(SUM, literals, (1,) * len(literals), least)
    for terms, least in formula.sums:
        yield Rule(SUM, tuple(x for _, x in terms), tuple(weight for weight, _ in terms), least)


def rules_of(formula: Formula) -> Iterator[Rule]:
    yield from (Rule(OR, tuple(clause)) for clause in formula.clauses())
    yield from constraints_of(formula)
