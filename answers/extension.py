"""Asks a SAT solver about a formula, mostly to complete projected solutions."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from cofactor.common import defaults
from cofactor.common.deadline import NEVER, Deadline
from cofactor.common.formula import Formula
from cofactor.kernel.cover import Extender
from cofactor.kernel.graph import Columns, Rows


class Extension:
    """For one thread. Where there are several ways to complete a row, it takes any."""

    def __init__(self, formula: Formula, deadline: Deadline = NEVER) -> None:
        from cofactor.common.constraints import encode  # Every list imports this module.

        self.formula = replace(formula, projection=None)
        self._shown, self._deadline = formula.shown, deadline
        plain = encode(self.formula, check=deadline.check)
        self._extender = Extender(plain.variables, plain.literals)

    def allows(self, literals: list[int]) -> bool:
        return self._extender.extend(literals, 0) is not None

    def example(self) -> list[int] | None:
        """Over the shown variables. The solver tries false first, so few of them are true."""
        check = self._deadline.checker("an example was sought")
        whole = self._extender.extend((), self.formula.variables, check)
        return whole and [whole[v - 1] for v in self._shown]

    def classes(self) -> list[list[int]]:
        """Of the shown variables: always true, always false, and each group of equal ones."""
        check = self._deadline.checker("the variables were compared")
        return self._extender.classes(self._shown, check) or [[], []]

    def runs(self, projected: Iterable[Rows]) -> Iterator[Rows]:
        """The batches begin small, since a reader may want just one row."""
        variables = self.formula.variables
        columns, size = Columns(variables, None), 1
        for rows in projected:
            while batch := rows.lists(size):
                yield Rows.of(columns, list(map(self.whole, batch)))
                size = min(2 * size, 1 + defaults.LITERALS_AT_ONCE // (1 + variables))

    def whole(self, row: list[int]) -> list[int]:
        whole = self._extender.extend(row, self.formula.variables)
        assert whole is not None, "the graph has a row that is no solution"
        return whole
