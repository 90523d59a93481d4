"""A file's weights: the competition's `c p weight`, Cachet's `w`, and the `w` of 2020."""

import re
import warnings
from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import cache

from cofactor.common.errors import InputError, InputWarning
from cofactor.common.formula import Formula, Weights
from cofactor.common.numbers import plural
from cofactor.common.text import printable
from cofactor.formats.input.weights.listed import ONE, Listed
from cofactor.formats.input.weights.number import is_complex, parse_number
from cofactor.kernel.dimacs import Tokenizer

_LITERAL = re.compile(r"[-+]?[0-9]{1,18}")
_HALVES = Fraction(1, 2), Fraction(1, 2)


def weights_of(seen: Tokenizer, formula: Formula, name: str) -> Weights:
    listed = Listed(formula, "weight")
    for literal, weight, place in _entries(seen.comments.weight_lines(), formula, name):
        listed.add(literal, weight, place)
    w_lines = seen.comments.w_lines()
    is_cachet = bool(w_lines) and not seen.is_wcnf
    for literal, weight, place in _entries(w_lines, formula, name):
        if is_cachet and weight == -1:
            listed.add(-literal, weight := ONE, place)
        listed.add(literal, weight, place)
    pairs = listed.pairs(unlisted=ONE if seen.is_wcnf else None)
    if not is_cachet:
        return pairs

    unlisted = [v for v in formula.shown if v not in listed.values and -v not in listed.values]
    if unlisted:
        others = f" and {plural(len(unlisted) - 1, 'other')} have" if unlisted[1:] else " has"
        warnings.warn(
            f"{name}:{min(w_lines)}: variable {unlisted[0]}{others} no 'w' line. As in Cachet, "
            f"such a variable weighs 0.5 each way; for 1, add 'w {unlisted[0]} -1'.",
            InputWarning,
            stacklevel=2,
        )
    return {**pairs, **dict.fromkeys(unlisted, _HALVES)}


def _entries(
    lines: Mapping[int, bytes], formula: Formula, name: str
) -> Iterator[tuple[int, Fraction, str]]:
    number_of = cache(parse_number)
    for line, text in lines.items():
        place, words = f"{name}:{line}: ", text.decode(errors="replace").split()
        try:
            literal = _literal(words, formula.variables)
            weight = number_of(_weight(words[1:]))
        except InputError as error:
            raise InputError(f"{place}{error}.") from None
        yield literal, weight, place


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
