"""Two formulas as what they share, and what each has of its own. Only the latter is negated."""

from array import array
from collections.abc import Callable
from dataclasses import replace
from itertools import chain
from typing import Literal

from cofactor.answers.circuit import circuit_of
from cofactor.common.deadline import Deadline
from cofactor.common.formula import Formula
from cofactor.common.graph.segments import Segments
from cofactor.formats.input.models.encoder import conjoined, formula_of
from cofactor.formats.input.models.model import Model

from .factors import HIDDEN, Block, Factors, factors_of, hidden_in, renamed
from .matching import match

Operator = Literal["both", "left", "right", "either", "one"]
"""Where a solution is: in both, only in the left, only in the right, in either, in just one."""


class Pair:
    def __init__(
        self,
        left: Formula,
        right: Formula,
        compile: Callable[[Formula], Segments],
        deadline: Deadline,
    ) -> None:
        """`compile` gives a formula's explicit graph."""
        self._compile, self._deadline = compile, deadline
        self._frame, numbers = match(left, right)
        self._hides = left.projection is not None or right.projection is not None
        ours, theirs = (
            factors_of(one, own, sorted({*self._frame.shown} - {*own.values()}), deadline.check)
            for one, own in [(left, {v: v for v in left.shown}), (right, numbers)]
        )
        self._shared = ours.shared_with(theirs)
        self._left, self._right = ours.shared_with(theirs, False), theirs.shared_with(ours, False)

    def has_own(self, side: Literal["left", "right"]) -> bool:
        """If not, it has every solution of the other."""
        return any(self._left if side == "left" else self._right)

    def formula(self, operator: Operator) -> Formula:
        model = Model(self._frame.variables)
        kept = {"both": [self._left, self._right], "left": [self._left], "right": [self._right]}
        factors = [self._shared, *kept.get(operator, ())]
        for block in chain.from_iterable(one.blocks for one in factors):
            _require(model, renamed(block, {v: model.variable(None) for v in hidden_in(block)}))
        if operator in ("left", "right"):
            other = self._right if operator == "left" else self._left
            model.require((-self._literal(other, model),), "", 0, "")
        elif operator != "both":
            sides = self._literal(self._left, model), self._literal(self._right, model)
            model.require(sides if operator == "either" else (model.odd(sides),), "", 0, "")

        clauses = chain.from_iterable(one.clauses for one in factors)
        literals = array("i", chain.from_iterable((*clause, 0) for clause in clauses))
        plain = replace(self._frame, variables=model.variables, literals=literals)
        formula = conjoined(plain, model, self._deadline)
        if self._hides:
            return formula
        # Where nothing was projected away, the hidden variables are gates.
        gates = formula.gates + formula.variables - self._frame.variables
        return replace(formula, variables=self._frame.variables, gates=gates, projection=None)

    def _literal(self, factors: Factors, model: Model) -> int:
        blocks = (self._block_literal(block, model) for block in factors.blocks)
        return model.all(chain(map(model.any, factors.clauses), blocks))

    def _block_literal(self, block: Block, model: Model) -> int:
        """To negate "there are values", a graph must first be rid of the hidden variables."""
        if not (hidden := hidden_in(block)):
            return model.all(model.any(rule.clause_in(model)) for rule in block)
        shown = sorted({abs(x) for rule in block for x in rule.literals if abs(x) < HIDDEN})
        own = Model(len(shown) + len(hidden))
        _require(own, renamed(block, {v: i for i, v in enumerate([*shown, *hidden], 1)}))
        part = replace(formula_of(own, self._deadline), projection=(*range(1, len(shown) + 1),))
        return circuit_of(part, self._compile(part), model, self._deadline, lambda v: shown[v - 1])


def _require(model: Model, block: Block) -> None:
    for rule in block:
        model.require(rule.clause_in(model), "", 0, "")
