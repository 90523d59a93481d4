"""Reads a source as constraints that each know where they stand, and how their author put them."""

import io
import re
import warnings
from array import array
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple, Protocol, cast

from cofactor.common.deadline import Deadline
from cofactor.common.errors import InputError
from cofactor.common.formula import Formula

from . import dimacs, readers
from .labels import labels_of, word_of
from .literals import parse_literals
from .load import Source, file_of, load
from .models import where
from .models.encoder import formula_of
from .models.lines import decoded
from .models.model import Model
from .models.rules import OR, Rule, constraints_of, rules_of
from .problem import Problem
from .source import File, Text


class Reason(NamedTuple):
    """A constraint or an assumption, in the model's own words."""

    file: str
    line: int
    """Where there are no lines, it is the number of the clause or of the option."""
    text: str

    def __str__(self) -> str:
        return f"{self.file}:{self.line}: {self.text}"


class _ModelReader(Protocol):
    def parse(self, text: Text, problem: Problem) -> Model: ...


class Origins:
    """`groups` has the clauses of each constraint, over the variables and gates of `model`."""

    def __init__(self, source: Source, name: str, problem: Problem, deadline: Deadline) -> None:
        """`name` is for a source that is no file."""
        self._name, self._data, self._deadline = name, b"", deadline
        self._origins: list[Reason | tuple[int, Rule]] = []
        self.groups: list[list[Sequence[int]]] = []
        self.model = Model()
        conditions = problem.get("where")
        if source is None and conditions is not None:
            source = replace(_bare(load(None, deadline=deadline, **problem)), extremal=None)
        elif (file := file_of(source)) is not None:
            source = self._read(file, problem)
        self.formula = load(source, deadline=deadline, **problem | {"where": None, "assume": None})
        self._labels = labels_of(self.formula)
        self.model.variables = self.formula.variables + self.formula.gates

        if conditions is not None:
            where.add_to(self.model, self.formula, conditions, deadline)
        assume = problem.get("assume")
        for number, x in enumerate(
            () if assume is None else parse_literals(self.formula, assume), 1
        ):
            self.model.require((x,), "--assume", number, word_of(x, self._labels))
        for number, rule in enumerate(rules_of(self.formula), 1):
            self._origins.append((number, rule))
            self.groups.append([rule.clause_in(self.model)])
        by_line: dict[Reason, list[Sequence[int]]] = {}
        for clause, *place in self.model.constraints:
            by_line.setdefault(Reason._make(place), []).append(clause)
        self._origins += by_line
        self.groups += by_line.values()
        self.model.constraints = []

    def reasons(self, groups: Sequence[int]) -> list[Reason]:
        """In the order of the source, with the options last."""
        origins = [self._origins[number] for number in groups]
        rules = [one[1] for one in origins if not isinstance(one, Reason)]
        lines = _lines_of(rules, decoded(self._data), self._deadline.check)

        def reason(number: int, rule: Rule) -> Reason:
            file = self._name if rule in lines or not self._data else "<constraints>"
            return Reason(file, lines.get(rule, number), rule.text(self._labels))

        found = (one if isinstance(one, Reason) else reason(*one) for one in origins)
        return sorted(found, key=lambda one: (one.file.startswith("--"), one.file, one.line))

    def _read(self, file: File, problem: Problem) -> Formula:
        """Of a model, the constraints stay in `model`, and the formula has only its variables."""
        with readers.opened(file, problem, self._deadline) as (reader, text):
            self._name = text.name
            if reader is not dimacs:
                self.model = cast(_ModelReader, reader).parse(text, problem)
                constraints, self.model.constraints = self.model.constraints, []
                formula = formula_of(self.model)
                self.model.constraints = constraints
                return formula
            self._data = b"".join(text.pieces)
            return dimacs.read(text._replace(pieces=iter([self._data])), problem)


def _bare(formula: Formula) -> Formula:
    return replace(formula, literals=array("i"), xors=(), at_least=(), sums=(), gates=0)


def _lines_of(rules: list[Rule], text: str, check: Callable[[], None]) -> dict[Rule, int]:
    """Where each first stands in a DIMACS file. Its reader is too hurried to note that."""
    clauses = {frozenset(rule.literals): rule for rule in rules if rule.kind == OR}
    others = {rule: set(map(abs, rule.literals)) for rule in rules if rule.kind != OR}
    found: dict[Rule, int] = {}
    clause: list[int] = []
    start = 0
    for number, line in enumerate([*text.split("\n"), "0"], 1):
        check()
        try:
            literals = list(map(int, line.partition("c")[0].split()))
        except ValueError:
            numbers = set(map(int, re.findall(r"[0-9]{1,18}", line)))
            if any(variables <= numbers for variables in others.values()):
                found = dict.fromkeys(_constraints_on(line), number) | found
            continue
        for literal in literals:
            start = start if clause else number
            if literal:
                clause.append(literal)
                continue
            if rule := clauses.get(frozenset(clause)):
                found.setdefault(rule, start)
            clause = []
    return found


def _constraints_on(line: str) -> Iterator[Rule]:
    with suppress(InputError), warnings.catch_warnings(action="ignore"):
        kind = "knf" if line.lstrip().startswith("k") else "cnf+"
        yield from constraints_of(load(io.StringIO(f"p {kind} 0 0\n{line}\n"), lenient=True))
