"""From a model to a formula, with no more helpers than keep the clauses short.

A helper is defined in both directions (Tseitin), so it is a function of the model's variables and
changes no count. Gates that no constraint depends on are left out.
"""

from array import array
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from operator import neg

from cofactor.common.constraints.cardinality import is_short, write_direct
from cofactor.common.constraints.clauses import Clauses
from cofactor.common.constraints.parity import write_xor, xor_of
from cofactor.common.constraints.sums import normalized, reaches
from cofactor.common.deadline import NEVER, Deadline
from cofactor.common.formula import Formula, Literals, Terms
from cofactor.formats.input.constraints import constrained

from .direct import direct_clauses
from .model import AND, FALSE, SUM, TRUE, XOR, Model

LONGEST_REPEATED = 8
"""So many literals of a clause are written again for each input of a conjunction in it."""


def formula_of(model: Model, deadline: Deadline = NEVER) -> Formula:
    empty = Formula(
        model.variables,
        array("i"),
        names=model.names,
        aliases=model.aliases,
        abstract=tuple(model.abstract),
        attributes=model.attributes or None,
        objective=model.objective,
    )
    return conjoined(empty, model, deadline)


def conjoined(formula: Formula, model: Model, deadline: Deadline = NEVER) -> Formula:
    """The formula with the constraints of a model over its variables."""
    encoder = _Encoder(model, formula, deadline)
    encoder.require(constraint.clause for constraint in model.constraints)
    clauses, bounds = encoder.clauses, encoder.at_least
    # Plain clauses are planned sooner, but beside long sums the bounds tell how to sweep.
    if not (encoder.sums or formula.sums) and all(is_short(*bound) for bound in bounds):
        for bound in bounds:
            write_direct(*bound, clauses)
        bounds = []
    grown = replace(formula, literals=clauses.literals, gates=clauses.variables - formula.variables)
    return constrained(grown, encoder.xors, bounds, sums=encoder.sums)


class _Encoder:
    def __init__(self, model: Model, formula: Formula, deadline: Deadline) -> None:
        self._model, self._gates, self._deadline = model, model.gates, deadline
        self.clauses = Clauses(formula, deadline.check)
        self.xors: list[Literals] = []
        self.at_least: list[tuple[Literals, int]] = []
        self.sums: list[tuple[Terms, int]] = []
        self._helpers: dict[int, int] = {}
        """By gate, the literal of the clauses that stands for it."""
        self._distributed: set[int] = set()
        self._required: set[int] = set()

    def require(self, clauses: Iterable[Sequence[int]]) -> None:
        """Units are propagated forwards, so a sum over optional features can stand alone."""
        literals, true = self.clauses.literals, set[int]()
        for clause in clauses:
            if not true.isdisjoint(clause):
                continue
            if not clause or FALSE < min(clause) <= max(clause) < TRUE:
                if len(clause) == 1 or (len(clause) == 2 and -clause[1] in true):
                    true.update(clause := clause[:1])
                literals.extend(clause)
                literals.append(0)
                continue
            stack = [clause]
            while stack:
                self._deadline.check()
                stack += reversed(self._simpler(stack.pop()))

    def _simpler(self, given: Sequence[int]) -> Sequence[Sequence[int]]:
        """Writes the clause, or returns others that say the same."""
        clause = [-x for x in self._conjuncts(map(neg, given)) if x != TRUE]
        if TRUE in clause:
            return ()
        gates = [x for x in clause if abs(x) > TRUE and abs(x) not in self._helpers]
        if not gates:
            self._write(clause)
            return ()
        gate, rest = gates[0], [x for x in clause if x != gates[0]]
        kind, inputs, _, _ = self._gates[abs(gate)]
        if not rest:
            if gate in self._required:
                return ()
            self._required.add(gate)
            if kind == AND:
                return [[x] for x in self._conjuncts(inputs)]
            if _is_flat(inputs) and self._is_kept_whole(gate):
                return ()
        may_distribute = len(gates) == 1 and kind == AND and len(rest) <= LONGEST_REPEATED
        if may_distribute and _is_flat(inputs):
            return [[*rest, x] for x in inputs]
        if (direct := direct_clauses(clause, self._gates, self._helpers)) is not None:
            for one in direct:
                self._write(one)
            return ()
        # Twice would let a circuit that shares its gates grow exponentially.
        if may_distribute and gate not in self._distributed:
            self._distributed.add(gate)
            return [[*rest, x] for x in self._conjuncts(inputs)]
        if not rest and kind == XOR and len(inputs) == 2:
            a, b = inputs[0], inputs[1] if gate > 0 else -inputs[1]
            return [[a, b], [-a, -b]]
        self._define(gates)
        self._write(clause)
        return ()

    def _is_kept_whole(self, gate: int) -> bool:
        """The formula has its own ways with XORs and sums of variables."""
        kind, inputs, weights, least = self._gates[abs(gate)]
        if kind == XOR:
            if len(inputs) > 2:
                self.xors.append(inputs if gate > 0 else (-inputs[0], *inputs[1:]))
            return len(inputs) > 2
        if gate < 0:
            inputs, least = tuple(map(neg, inputs)), sum(weights) - least + 1
        if max(weights) > 1:
            self.sums.append((tuple(zip(weights, inputs, strict=True)), least))
        else:
            self.at_least.append((inputs, least))
        return True

    def _conjuncts(self, literals: Iterable[int], *, shared: bool = True) -> list[int]:
        """With the inputs of conjunctions in their place, if need be only of those used once."""
        found, seen, stack = [], set(), [*literals][::-1]
        while stack:
            if (x := stack.pop()) in seen:
                continue
            seen.add(x)
            is_open = x > TRUE and self._gates[x][0] == AND and x not in self._helpers
            if is_open and (shared or self._uses[x] == 1):
                stack += reversed(self._gates[x][1])
            else:
                found.append(x)
        return found

    @cached_property
    def _uses(self) -> Counter[int]:
        uses = Counter(abs(x) for constraint in self._model.constraints for x in constraint.clause)
        for gate in reversed(self._gates):
            if gate in uses:
                for x in self._gates[gate][1]:
                    uses[abs(x)] += 1
        return uses

    def _define(self, literals: list[int]) -> None:
        """Gives these gates helpers, and before them all that they depend on."""
        inputs_of: dict[int, Sequence[int]] = {}
        stack = list(literals)
        while stack:
            gate = abs(stack.pop())
            if gate > TRUE and gate not in inputs_of and gate not in self._helpers:
                kind, inputs, _, _ = self._gates[gate]
                inputs_of[gate] = self._conjuncts(inputs, shared=False) if kind == AND else inputs
                stack += inputs_of[gate]
        for gate in sorted(inputs_of):
            self._helpers[gate] = self._defined(gate, self._encoded(inputs_of[gate]))

    def _defined(self, gate: int, inputs: list[int]) -> int:
        kind, _, weights, least = self._gates[gate]
        if kind == SUM:
            terms, least = normalized(zip(weights, inputs, strict=True), least)
            if terms:
                return reaches(terms, least, self.clauses)
        helper = self.clauses.helper()
        if kind == SUM:
            self.clauses.add([-helper if least else helper])
            return helper
        if kind == XOR:
            write_xor(xor_of([*inputs, -helper], ()), self.clauses)
            return helper
        literals = self.clauses.literals
        for x in inputs:
            literals.extend((-helper, x, 0))
        self.clauses.add((helper, *map(neg, inputs)))
        return helper

    def _encoded(self, literals: Sequence[int]) -> list[int]:
        helpers = self._helpers
        return [helpers[x] if x > TRUE else -helpers[-x] if x < FALSE else x for x in literals]

    def _write(self, clause: Sequence[int]) -> None:
        self.clauses.add(self._encoded(clause))


def _is_flat(literals: Sequence[int]) -> bool:
    """Whether they are all of variables."""
    return max(map(abs, literals), default=0) < TRUE
