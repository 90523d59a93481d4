"""Labels: the names as they are printed, each of which stands for just one variable."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import suppress

from cofactor.common.formula import Formula
from cofactor.common.text import printable

_NUMBERED = r"(?s).*#[0-9]+|[-+,\s]*[0-9][-+,\s0-9]*"
_KEYWORDS = {"not", "and", "or", "true", "false"}


def labels_of(formula: Formula) -> dict[int, str]:
    """The names, with its number added to any that could be taken for something else."""
    names = set(formula.names.values())
    columns = Counter(map(column_name, formula.names.values()))
    readings = (names & set(unquoted(name)) for name in names if name[:1] == '"')
    quoted = {name for reading in readings if len(reading) > 1 for name in reading}

    def is_unclear(name: str) -> bool:
        negation_clashes = (name[:1] == "-" and name[1:] in names) or f"-{name}" in names
        clashes = columns[column_name(name)] > 1 or negation_clashes or name in quoted
        return clashes or bool(re.fullmatch(_NUMBERED, name))

    return {v: f"{name}#{v}" if is_unclear(name) else name for v, name in formula.names.items()}


def column_name(name: str) -> str:
    """A leading apostrophe stops a spreadsheet from running the name as a formula."""
    text = printable(name)
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def word_of(literal: int, labels: Mapping[int, str]) -> str:
    """As an expression spells it."""
    word = printable(labels.get(abs(literal), f"#{abs(literal)}"))
    is_plain = re.fullmatch(r"[^\W\d][\w.]*", word) and word not in _KEYWORDS
    if abs(literal) in labels and not is_plain:
        word = '"{}"'.format(word.replace('"', '""'))
    return f"!{word}" if literal < 0 else word


def unquoted(word: str) -> Iterator[str]:
    """The word, and then the labels that an output format would spell in this way."""
    yield word
    if len(word) > 1 and word[0] == word[-1] == '"':
        import json

        with suppress(ValueError):
            yield json.loads(word)
        word = word[1:-1].replace('""', '"')
        yield word
    if word.startswith("'"):
        yield word[1:]
