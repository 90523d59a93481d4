"""Literals as a user gives them: numbers, ranges and names."""

from __future__ import annotations

import re
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from fnmatch import fnmatchcase
from functools import cached_property
from itertools import islice
from operator import index
from typing import Any, TypeGuard

from cofactor.common.errors import InputError, InputWarning
from cofactor.common.formula import Formula
from cofactor.common.text import printable

from .labels import labels_of, unquoted

Spec = str | Iterable[int | str]
"""Text such as `1-10,15` or `3,-Dark mode`, or its items one by one. An `Atom` is a name."""

_NUMBERS = r"[-+]?[0-9]{1,18}(\s+[-+]?[0-9]{1,18})*"
_RANGE = r"([0-9]{1,18})\s*-\s*([0-9]{1,18})"


def parse_literals(formula: Formula, spec: Spec, *, patterns: bool = False) -> list[int]:
    """The literals in the order given. A minus sign negates a number or a name.

    With `patterns`, a word that is no name stands for all whose names it matches, as in a shell.
    """
    parser = _Parser(formula, patterns)
    if isinstance(spec, str):
        spec = parser.split(spec)
    elif is_name(spec):
        return list(parser.literals(spec))
    elif not is_listing(spec):
        raise InputError(f"expected a list of numbers or names, as in [3, -7], not {spec!r}")
    return [literal for item in spec for literal in parser.literals(item)]


def literal_reader(formula: Formula) -> Callable[[object], int]:
    """For many items, each of which must be one literal."""
    parser = _Parser(formula, patterns=False)

    def read(item: object) -> int:
        first, *others = islice(parser.literals(item), 2)
        if others:
            raise InputError(f"expected one literal, but '{item}' is several: give each by itself")
        return first

    return read


def name_reader(formula: Formula) -> Callable[[str], int]:
    """For words that can only be names: none is a number or has a sign."""
    return _Parser(formula, patterns=False).variable


def close_names(name: str, known: Iterable[str]) -> str:
    """The end of a message that suggests some, or nothing."""
    from difflib import get_close_matches

    wanted, folded = name.casefold(), {one.casefold(): one for one in known}
    close = sorted((one for one in folded if wanted in one), key=len)
    close = close[:3] or get_close_matches(wanted[:200], folded)
    choices = " or ".join(f"'{printable(folded[one])}'" for one in close)
    return f": did you mean {choices}?" if close else ""


def parse_assignment(formula: Formula, row: object) -> list[int] | None:
    """The literals of a row that sets each shown variable once, and None for anything else.

    It holds literals, or truth values in the variables' order, or maps variables to truth values.
    """
    if isinstance(row, Mapping):
        parser = _Parser(formula, patterns=False)
        try:
            keys = [x for key in row for x in parser.literals(key)]
        except InputError:
            return None
        values = list(row.values())
    elif is_listing(row):
        keys, values = list(formula.shown), list(row)
        literals = [whole_number(value) or 0 for value in values]
        if sorted(map(abs, literals)) == keys:
            return literals
    else:
        return None
    is_whole = len(keys) == len(values) and sorted(keys) == list(formula.shown)
    if not is_whole or any(value not in (0, 1) for value in values):
        return None
    return [key if value else -key for key, value in zip(keys, values, strict=True)]


def is_listing(value: object) -> TypeGuard[Iterable[Any]]:
    """Whether iterating gives all that it holds. Of {3: False} it would give only the 3."""
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping)


def whole_number(value: object) -> int | None:
    """The value of an int or a numpy integer. A bool is none: it would pass for variable 1."""
    if isinstance(value, bool):
        return None
    try:
        return index(value)  # type: ignore[arg-type]
    except TypeError:
        return None


def is_name(item: object) -> bool:
    return isinstance(item, str) or _atom_of(item) is not None


def _atom_of(item: Any) -> tuple[int, object] | None:
    """The sign and the name of python-sat's `Atom("a")` or `~Atom("a")`."""
    if (library := sys.modules.get("pysat.formula")) is None:
        return None
    sign, item = (-1, item.subformula) if isinstance(item, library.Neg) else (1, item)
    is_named = isinstance(item, library.Atom) and type(item.object) is not bool
    return (sign, item.object) if is_named else None


class _Parser:
    def __init__(self, formula: Formula, patterns: bool) -> None:
        self._formula = formula
        self._patterns = patterns

    @cached_property
    def _labels(self) -> dict[int, str]:
        return labels_of(self._formula)

    @cached_property
    def _printed(self) -> dict[str, int]:
        """These win over any other reading, so that each can be passed back."""
        labels = self._labels.items()
        return {label: v for v, label in labels} | {f"-{label}": -v for v, label in labels}

    @cached_property
    def _named(self) -> dict[str, list[int]]:
        named: dict[str, list[int]] = {}
        for variable, name in self._formula.names.items():
            named.setdefault(name, []).append(variable)
        return named

    @cached_property
    def _spellings(self) -> dict[str, list[int]]:
        """All that is accepted for a name."""
        spellings: dict[str, list[int]] = {}
        for variable, alias in self._formula.aliases.items():
            spellings.setdefault(alias, []).append(variable)
        spellings |= {printable(label): [variable] for variable, label in self._labels.items()}
        return spellings | self._named | {label: [v] for v, label in self._labels.items()}

    def split(self, text: str) -> Iterator[str]:
        """Cut at commas, but for those within a name."""
        pieces = text.split(",")
        most = 1 + max((name.count(",") for name in self._spellings), default=0)
        start = 0
        while start < len(pieces):
            for end in range(min(start + most, len(pieces)), start, -1):
                item = ",".join(pieces[start:end]).strip()
                if not re.fullmatch(r"[-0-9,\s]*", item) and self._meanings(item):
                    break
            if item:
                yield item
            start = end

    def literals(self, item: object) -> Iterable[int]:
        if atom := _atom_of(item):
            return [atom[0] * self._variable_of(atom[1])]
        if not isinstance(item, str):
            number = whole_number(item)
            if number is None:
                raise InputError(f"expected a whole number or a name, not {item!r}")
            return [self._checked(number)]
        meanings = self._meanings(item)
        try:
            if numbers := self._numbers(item):
                self._warn_of_names(item, numbers, meanings)
                return numbers
        except InputError:
            if not meanings:
                raise
        if not meanings and self._patterns and re.search(r"[*?\[]", item):
            return self._matches(item)
        return [self._one(item, meanings)]

    def variable(self, name: str) -> int:
        return self._one(name, self._variables(name))

    def _variable_of(self, name: object) -> int:
        """Atoms are numbers only in a formula whose atoms are all numbers."""
        if type(name) is int and str(name) not in self._named:
            return self._checked(name)
        return self.variable(str(name))

    def _one(self, item: str, meanings: list[int]) -> int:
        if not meanings:
            raise InputError(self._unknown(item.removeprefix("-")))
        if len(meanings) > 1:
            choices = " or ".join(map(str, meanings[:5]))
            raise InputError(f"'{printable(item)}' may mean {choices}: give the number")
        return meanings[0]

    def _numbers(self, item: str) -> Sequence[int]:
        if re.fullmatch(_NUMBERS, item):
            return [self._checked(int(word)) for word in item.split()]
        if bounds := re.fullmatch(_RANGE, item):
            first, last = (self._checked(int(bound)) for bound in bounds.groups())
            if first > last:
                raise InputError(f"the range {item} runs backwards: write {last}-{first}")
            return range(first, last + 1)
        return []

    def _warn_of_names(self, item: str, numbers: Sequence[int], meanings: list[int]) -> None:
        other = next((abs(x) for x in meanings if len(numbers) > 1 or x != numbers[0]), None)
        if other not in self._labels:
            return
        taken = "numbers"
        if len(numbers) == 1:
            variable = abs(numbers[0])
            taken = f"variable {variable}"
            taken += f" ('{printable(self._labels[variable])}')" if variable in self._labels else ""
        warnings.warn(
            f"'{item}' is read as {taken}, but is also a name: "
            f"for that variable write '{printable(self._labels[other])}'.",
            InputWarning,
            stacklevel=2,
        )

    def _meanings(self, item: str) -> list[int]:
        if literal := self._printed.get(item):
            return [literal]
        negated = self._variables(item[1:]) if item.startswith("-") else []
        return [*self._variables(item), *(-variable for variable in negated)]

    def _variables(self, word: str) -> list[int]:
        return next((self._spellings[w] for w in unquoted(word) if w in self._spellings), [])

    def _matches(self, pattern: str) -> list[int]:
        matches = [v for v, name in self._formula.names.items() if fnmatchcase(name, pattern)]
        if not matches:
            raise InputError(
                f"no name matches '{printable(pattern)}': "
                "the names are in the file's 'c 1 NAME' lines, and case matters"
            )
        return matches

    def _checked(self, literal: int) -> int:
        variables = self._formula.variables
        if not 1 <= abs(literal) <= variables:
            known = f"those from 1 to {variables}" if variables else "none"
            which = abs(literal) if abs(literal) < 10**18 else "so high"
            raise InputError(f"there is no variable {which}: the formula has {known}")
        return literal

    def _unknown(self, name: str) -> str:
        cause = f"no variable is named '{printable(name)}'"
        if not self._named:
            return f"{cause}: the formula has no names ('c 1 NAME' lines), so give numbers"
        return cause + (close_names(name, self._named) or ": the source declares no such name")
