"""Literals as a user gives them: numbers, ranges and names."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from operator import index
from typing import Any, TypeGuard

from cofactor.common.errors import InputError
from cofactor.common.formula import Formula
from cofactor.common.text import printable

Spec = str | Iterable[int | str]
"""Text such as `1-10,15` or `3,-Dark mode`, or its items one by one."""

_NUMBERS = r"[-+]?[0-9]{1,18}(\s+[-+]?[0-9]{1,18})*"
_RANGE = r"([0-9]{1,18})\s*-\s*([0-9]{1,18})"


def parse_literals(formula: Formula, spec: Spec) -> list[int]:
    """The literals in the order given. A minus sign negates a number or a name."""
    parser = _Parser(formula)
    if isinstance(spec, str):
        spec = parser.split(spec)
    elif not is_listing(spec):
        raise InputError(f"expected a list of numbers or names, as in [3, -7], not {spec!r}")
    return [literal for item in spec for literal in parser.literals(item)]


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


class _Parser:
    def __init__(self, formula: Formula) -> None:
        self._formula = formula

    @cached_property
    def _named(self) -> dict[str, list[int]]:
        named: dict[str, list[int]] = {}
        for variable, name in self._formula.names.items():
            named.setdefault(name, []).append(variable)
        return named

    def split(self, text: str) -> Iterator[str]:
        """Cut at commas, but for those within a name."""
        pieces = text.split(",")
        most = 1 + max((name.count(",") for name in self._named), default=0)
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
        if not isinstance(item, str):
            number = whole_number(item)
            if number is None:
                raise InputError(f"expected a whole number or a name, not {item!r}")
            return [self._checked(number)]
        if re.fullmatch(_NUMBERS, item):
            return [self._checked(int(word)) for word in item.split()]
        if bounds := re.fullmatch(_RANGE, item):
            first, last = (self._checked(int(bound)) for bound in bounds.groups())
            if first > last:
                raise InputError(f"the range {item} runs backwards: write {last}-{first}")
            return range(first, last + 1)
        meanings = self._meanings(item)
        if not meanings:
            raise InputError(self._unknown(item.removeprefix("-")))
        if len(meanings) > 1:
            choices = " or ".join(map(str, meanings[:5]))
            raise InputError(f"'{printable(item)}' may mean {choices}: give the number")
        return meanings

    def _meanings(self, item: str) -> list[int]:
        negated = self._named.get(item[1:], []) if item.startswith("-") else []
        return [*self._named.get(item, []), *(-variable for variable in negated)]

    def _checked(self, literal: int) -> int:
        variables = self._formula.variables
        if not 1 <= abs(literal) <= variables:
            known = f"those from 1 to {variables}" if variables else "none"
            which = abs(literal) if abs(literal) < 10**18 else "so high"
            raise InputError(f"there is no variable {which}: the formula has {known}")
        return literal

    def _unknown(self, name: str) -> str:
        from difflib import get_close_matches

        cause = f"no variable is named '{printable(name)}'"
        if not self._named:
            return f"{cause}: the formula has no names ('c 1 NAME' lines), so give numbers"
        wanted = name.casefold()
        folded = {known.casefold(): known for known in self._named}
        close = sorted((known for known in folded if wanted in known), key=len)
        close = close[:3] or get_close_matches(wanted, folded)
        if not close:
            return f"{cause}: the names are in the file's 'c 1 NAME' lines"
        choices = " or ".join(f"'{printable(folded[known])}'" for known in close)
        return f"{cause}: did you mean {choices}?"
