"""Labels: the names as they are printed, each of which stands for just one variable."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress

from cofactor.common.formula import Formula

_NUMBERED = r"(?s).*#[0-9]+|[-+,\s]*[0-9][-+,\s0-9]*"


def labels_of(formula: Formula) -> dict[int, str]:
    """The names, with its number added to any that could be taken for something else."""
    uses = Counter(formula.names.values())

    def is_unclear(name: str) -> bool:
        negation_clashes = (name[:1] == "-" and name[1:] in uses) or f"-{name}" in uses
        return uses[name] > 1 or negation_clashes or bool(re.fullmatch(_NUMBERED, name))

    return {v: f"{name}#{v}" if is_unclear(name) else name for v, name in formula.names.items()}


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
