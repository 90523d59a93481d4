"""Boolean functions of named variables, and the quotient by a term (section 2.1)."""

from __future__ import annotations

import operator
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import islice

from cofactor.common.constraints import encode
from cofactor.common.errors import InputError
from cofactor.formats.input.load import Source, load

from . import tables
from .notation import Notation

MAX_VARIABLES = 24
"""A truth table of so many variables takes 2 MiB."""

MAX_PRINTED_TERMS = 100

Point = dict[str, int]
"""A value, 0 or 1, for each variable."""


class Function:
    """A Boolean function. Make one with `variables`, `from_clauses` or `from_formula`.

    `&`, `|`, `^` and `~` are the paper's product, sum, exclusive or and complement, `<=` is
    implication, and `f / t` is the quotient by a term. 0 and 1 stand for the constants. A result
    is a function of the variables of both operands.
    """

    __slots__ = ("_table", "_variables")

    def __init__(self, _variables: Sequence[str], _table: int) -> None:
        self._variables = tuple(_variables)
        self._table = _table

    @classmethod
    def from_clauses(
        cls, clauses: Iterable[Iterable[int]], names: str | Iterable[str] | None = None
    ) -> Function:
        """The product of DIMACS clauses. The variables are x1, x2, ... unless they are named."""
        if names is None:
            return cls.from_formula(clauses)
        X = _checked_names(names)
        return cls(X, cls.from_formula(load(clauses, variables=len(X)))._table)

    @classmethod
    def from_formula(cls, source: Source) -> Function:
        """The function of a file or a pysat CNF, over its shown variables and with its names."""
        formula = encode(load(source))
        n = _checked_size(formula.variables)
        table = tables.ones(n)
        for clause in formula.clauses():
            false = table
            for literal in clause:
                column = tables.column(abs(literal) - 1, n)
                false &= ~column if literal > 0 else column
            table ^= false
        for i in range(n):
            if i + 1 not in formula.shown:
                table = tables.fix(table, i, False, n) | tables.fix(table, i, True, n)
        X = [formula.names.get(v, f"x{v}") for v in range(1, n + 1)]
        shown = [X[v - 1] for v in formula.shown]
        return cls(shown, tables.rearrange(table, _checked_names(X), shown))

    @property
    def variables(self) -> tuple[str, ...]:
        """The paper's X. The function need not depend on all of them."""
        return self._variables

    @property
    def count(self) -> int:
        """The number of solutions over `variables`."""
        return self._table.bit_count()

    def solutions(self) -> Iterator[Point]:
        """The paper's supp f: the points at which the function is 1."""
        for row in tables.rows(self._table):
            yield {name: row >> i & 1 for i, name in enumerate(self._variables)}

    def __call__(self, point: Mapping[str, int]) -> int:
        for name in self._variables:
            if point.get(name) not in (0, 1):
                raise InputError(f"the point needs the value 0 or 1 for {name!r}")
        row = sum(int(point[name]) << i for i, name in enumerate(self._variables))
        return self._table >> row & 1

    def __and__(self, other: Function | int) -> Function:
        return self._combine(operator.and_, other)

    def __or__(self, other: Function | int) -> Function:
        return self._combine(operator.or_, other)

    def __xor__(self, other: Function | int) -> Function:
        return self._combine(operator.xor, other)

    __rand__, __ror__, __rxor__ = __and__, __or__, __xor__

    def __invert__(self) -> Function:
        return Function(self._variables, self._table ^ tables.ones(len(self._variables)))

    def __le__(self, other: Function | int) -> bool:
        return not (self & ~as_function(other))._table

    def __ge__(self, other: Function | int) -> bool:
        return as_function(other) <= self

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Function) or (isinstance(other, int) and other in (0, 1)):
            return not (self ^ other)._table
        return NotImplemented

    def __hash__(self) -> int:
        # The share of points that are solutions is the same over any variables, and 0 or 1 for
        # the constants.
        return hash(self.count / 2 ** len(self._variables))

    def __bool__(self) -> bool:
        raise TypeError("a Boolean function is neither true nor false: use &, |, ~ or == 0")

    def __truediv__(self, t: Function | int) -> Function:
        """The quotient f/t: f with the values that make the term t true."""
        t = as_function(t)
        literals = literals_of(t)
        if literals is None:
            raise InputError(f"the quotient needs a term, and {t} is none: use cofactors(f, g)")
        table, X = self._table, self._variables
        for name, value in literals.items():
            if name in X:
                table = tables.fix(table, X.index(name), value, len(X))
        return Function(X, table)

    def substitute(self, inner: Mapping[str, Function | int]) -> Function:
        """The composition: put a function in the place of each named variable, all at once."""
        for name in inner:
            if name not in self._variables:
                raise InputError(f"{name!r} is none of the variables {self._variables}")
        return self._substitute([(name, as_function(h)) for name, h in inner.items()])

    def cnf(self) -> str:
        """The function as a product of clauses, in the paper's notation."""
        terms, is_whole = (~self)._terms()
        text = self._notation().clauses([-x for x in term] for term in terms)
        return text if is_whole else f"{text}..."

    def __repr__(self) -> str:
        terms, is_whole = self._terms()
        text = " + ".join(map(self._notation().term, terms)) or "0"
        return text if is_whole else f"{text} + ..."

    def _combine(self, operation: Callable[[int, int], int], other: Function | int) -> Function:
        other = as_function(other)
        X = tuple(dict.fromkeys(self._variables + other._variables))
        _checked_size(len(X))
        left, right = (tables.rearrange(f._table, f._variables, X) for f in (self, other))
        return Function(X, operation(left, right))

    def _substitute(self, inner: list[tuple[str, Function]]) -> Function:
        if not inner:
            return self
        (name, h), rest = inner[0], inner[1:]
        X = self._variables
        high, low = (
            Function(X, tables.fix(self._table, X.index(name), value, len(X)))
            for value in (True, False)
        )
        if high._table == low._table:
            return self._substitute(rest)
        return high._substitute(rest) & h | low._substitute(rest) & ~h

    def _terms(self) -> tuple[list[tuple[int, ...]], bool]:
        cover = tables.cover(self._table, self._table, len(self._variables))
        terms = list(islice(cover, MAX_PRINTED_TERMS))
        terms.sort(key=lambda term: [(abs(x), x < 0) for x in term])
        return terms, next(cover, None) is None

    def _notation(self) -> Notation:
        return Notation(dict(enumerate(self._variables, 1)))


def variables(names: str | Iterable[str]) -> tuple[Function, ...]:
    """One function for each name, as in `variables("x y z")`. Each is a function of them all."""
    X = _checked_names(names)
    return tuple(Function(X, tables.column(i, len(X))) for i in range(len(X)))


def as_function(value: Function | int) -> Function:
    if isinstance(value, Function):
        return value
    if isinstance(value, int) and value in (0, 1):
        return Function((), int(value))
    raise TypeError(f"expected a Boolean function, 0 or 1, not {value!r}")


def literals_of(t: Function) -> dict[str, bool] | None:
    """The paper's q(t), the partial assignment that makes t true. None unless t is a term."""
    n = len(t.variables)
    literals = {}
    for i, name in enumerate(t.variables):
        where_set = t._table & tables.column(i, n)
        if where_set in (0, t._table):
            literals[name] = bool(where_set)
    return literals if t.count == 2 ** (n - len(literals)) else None


def _checked_names(names: str | Iterable[str]) -> list[str]:
    X = names.replace(",", " ").split() if isinstance(names, str) else list(names)
    _checked_size(len(X))
    for name, times in Counter(X).items():
        if not isinstance(name, str) or not name:
            raise InputError(f"a variable's name is text that is not empty, not {name!r}")
        if times > 1:
            raise InputError(f"{times} variables are named {name!r}: give each its own name")
    return X


def _checked_size(n: int) -> int:
    if n > MAX_VARIABLES:
        raise InputError(
            f"the algebra works on truth tables of at most {MAX_VARIABLES} variables, "
            f"and this needs {n}: use cofactor.solve for a larger formula"
        )
    return n
