"""Numbers that are given for literals, one by one, and what they imply for the other literals."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any

from cofactor.common.errors import InputError
from cofactor.common.formula import Formula, Weights
from cofactor.formats.input.literals import literal_reader

from .number import Number, to_fraction

Values = Mapping[Any, Number]
"""By literal: a number, or a name with - for "not"."""

ONE = Fraction(1)


class Listed:
    def __init__(self, projection: Iterable[int] | None, noun: str) -> None:
        self.noun = noun
        self.values: dict[int, Fraction] = {}
        self._places: dict[int, str] = {}
        self._shown = None if projection is None else set(projection)

    def add(self, literal: int, value: Fraction, place: str = "") -> None:
        """`place` begins each message about it, as in `f.cnf:3: `."""
        if self.values.setdefault(literal, value) != value:
            earlier = self._places[literal].rstrip(": ")
            raise InputError(
                f"{place}literal {literal} has another {self.noun} already"
                f"{earlier and f', from {earlier}'}. Keep one."
            )
        self._places.setdefault(literal, place)
        is_neutral = value == (1 if self.noun == "weight" else 0)
        if self._shown is not None and abs(literal) not in self._shown and not is_neutral:
            raise InputError(
                f"{place}variable {abs(literal)} has a {self.noun}, but the projection hides it. "
                f"Show the variable, or drop its {self.noun}."
            )

    def pairs(self, unlisted: Fraction | None = None) -> Weights:
        """A literal whose negation alone has a weight W gets `unlisted`, or else 1 - W."""
        values, pairs = self.values, {}
        for literal, value in values.items():
            other = values.get(-literal, unlisted)
            if self._shown is not None and abs(literal) not in self._shown:
                continue
            if other is None and not 0 <= value <= 1:
                raise InputError(
                    f"{self._places[literal]}the weight of {-literal} is missing, and that of "
                    f"{literal} is not from 0 to 1, so it implies none. Give both."
                )
            other = 1 - value if other is None else other
            if value != 1 or other != 1:
                pairs[abs(literal)] = (value, other) if literal > 0 else (other, value)
        return pairs


def from_mapping(formula: Formula, given: object, noun: str) -> Listed:
    if not isinstance(given, Mapping):
        raise InputError(f"expected {noun}s by literal, as in {{1: '0.3'}}, not {given!r:.40}")
    listed, literal_of = Listed(formula.projection, noun), literal_reader(formula)
    for key, value in given.items():
        listed.add(literal_of(key), to_fraction(value, noun))
    return listed
