"""A file's weights: the competition's `c p weight`, miniC2D's list, Cachet's `w` and 2020's."""

import re
import warnings
from collections.abc import Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import chain

from cofactor.common.deadline import Deadline
from cofactor.common.errors import InputError, InputWarning
from cofactor.common.formula import CONSTANT, Formula, Weights
from cofactor.common.numbers import plural
from cofactor.common.text import printable
from cofactor.formats.input.weights.listed import ONE, Listed
from cofactor.formats.input.weights.number import is_complex, parse_number
from cofactor.kernel.dimacs import Tokenizer

_LITERAL = re.compile(r"[-+]?[0-9]{1,18}")
_HALVES = Fraction(1, 2), Fraction(1, 2)

Entry = tuple[int, str, str]
"""A literal, its weight as it is written, and the place as messages give it."""


def weighted(
    formula: Formula, seen: Tokenizer, factor: Fraction | int, name: str, deadline: Deadline
) -> Formula:
    """With the file's weights, and a `factor` of every solution."""
    comments = seen.comments
    weights = _weights(seen, formula, name, deadline)
    if factor != 1:
        weights = {**weights, CONSTANT: (Fraction(factor), Fraction(factor))}
    if comments.has_weights and (line := comments.unweighted_type_line):
        _warn(f"{name}:{line}: 'c t' asks for an unweighted count, but the file's weights are used")
    if not comments.has_weights and factor == 1:
        _warn(
            f"{name}:{comments.weighted_type_line}: 'c t' asks for a weighted count, but no weight "
            "was found, as in 'c p weight -3 0.4 0'; every literal weighs 1"
        )
    # The shown variables define these, so showing them too adds no solution.
    defined = (comments.optional_shown & weights.keys()) - {CONSTANT}
    if defined and formula.projection == tuple(shown := comments.projection() or ()):
        formula = replace(formula, projection=tuple(sorted(defined.union(shown))))
    return replace(formula, weights=weights)


def _weights(seen: Tokenizer, formula: Formula, name: str, deadline: Deadline) -> Weights:
    listed, number_of = Listed(None, "weight"), cache(parse_number)

    def parsed(entries: Iterator[Entry]) -> Iterator[tuple[int, Fraction, str]]:
        for literal, text, place in entries:
            deadline.check()
            try:
                weight = number_of(text)
            except InputError as error:
                raise InputError(f"{place}{error}.") from None
            yield literal, weight, place

    lines = _entries(seen.comments.weight_lines(), formula.variables, name)
    lists = _list_entries(seen.comments.weight_lists(), formula.variables, name)
    for literal, weight, place in parsed(chain(lines, lists)):
        listed.add(literal, weight, place)
    w_lines = seen.comments.w_lines()
    is_cachet = bool(w_lines) and not seen.is_wcnf
    for literal, weight, place in parsed(_entries(w_lines, formula.variables, name)):
        if is_cachet and weight == -1:
            listed.add(-literal, weight := ONE, place)
        listed.add(literal, weight, place)
    pairs = listed.pairs(unlisted=ONE if seen.is_wcnf else None)
    if not is_cachet:
        return pairs

    unlisted = [v for v in formula.shown if v not in listed.values and -v not in listed.values]
    if unlisted:
        others = f" and {plural(len(unlisted) - 1, 'other')} have" if unlisted[1:] else " has"
        _warn(
            f"{name}:{min(w_lines)}: variable {unlisted[0]}{others} no 'w' line. As in Cachet, "
            f"such a variable weighs 0.5 each way; for 1, add 'w {unlisted[0]} -1'"
        )
    return {**pairs, **dict.fromkeys(unlisted, _HALVES)}


def _entries(lines: Mapping[int, bytes], variables: int, name: str) -> Iterator[Entry]:
    for line, text in lines.items():
        place, words = f"{name}:{line}: ", text.decode(errors="replace").split()
        try:
            literal, weight = _literal(words, variables), _weight(words[1:])
        except InputError as error:
            raise InputError(f"{place}{error}.") from None
        yield literal, weight, place


def _list_entries(lines: Mapping[int, bytes], variables: int, name: str) -> Iterator[Entry]:
    """Each line has the weights of 1, -1, 2, -2 and so on."""
    for line, text in lines.items():
        place, words = f"{name}:{line}: ", text.decode(errors="replace").split()
        if len(words) < 2 * variables or words[2 * variables :] not in ([], ["0"]):
            raise InputError(
                f"{place}'c weights' has {plural(len(words), 'weight')} for "
                f"{plural(variables, 'variable')}. Give two for each: if true, and if false."
            )
        for variable in range(1, variables + 1):
            yield variable, words[2 * variable - 2], place
            yield -variable, words[2 * variable - 1], place


def _literal(words: list[str], variables: int) -> int:
    if not words or not _LITERAL.fullmatch(words[0]):
        found = f"'{printable(words[0][:40])}'" if words else "nothing"
        raise InputError(f"expected a literal and its weight, as in '-3 0.4 0', but found {found}")
    if not 1 <= abs(literal := int(words[0])) <= variables:
        raise InputError(
            f"there is a weight for variable {abs(literal)}, but the formula has "
            f"{plural(variables, 'variable')}. Correct the line, or the header"
        )
    return literal


def _weight(words: list[str]) -> str:
    """A closing 0 may follow, and then a remark."""
    if not words:
        raise InputError("the weight is missing. Write the literal and it, as in '-3 0.4 0'")
    if words[1:2] in ([], ["0"], ["c"]):
        return words[0]
    if is_complex(whole := " ".join(words).removesuffix(" 0")):
        return whole
    raise InputError(f"expected 0 after the weight, but found '{printable(words[1][:40])}'")


def _warn(message: str) -> None:
    warnings.warn(f"{message}.", InputWarning, stacklevel=3)
