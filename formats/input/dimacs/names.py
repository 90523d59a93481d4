"""Finds the names of variables in the comments that begin with their numbers."""

import re
from dataclasses import replace

from cofactor.common.formula import Formula

_TYPED = r"(\S+)\s+(?:(?:hidden_|choice_)?(?:bool|tristate)|string|int|hex|nonbool(?:\s.*)?)"
"""kmax and KClause put a Kconfig type after the name."""
_WEIGHTED = r"(\S+)\s+-?[0-9]*\.?[0-9]+(?:[eE][-+]?[0-9]+)?"
"""Cachet puts a probability after it."""
_ASSIGNED = r"(?:=|==|:|:=|-+>|=>|<->|<=>)\s+(.+)"

MOST_PROSE_LINES = 5


def named(
    formula: Formula, texts: dict[int, bytes], keyed: dict[int, bytes], helpers: set[int]
) -> Formula:
    """`texts` are from lines `c 1 ...`, and win over the `keyed` ones from `c var 1 ...`."""
    plain = {v: _decode(text) for v, text in texts.items() if v <= formula.variables}
    names = {v: _decode(text) for v, text in keyed.items() if v <= formula.variables}
    names = _undecorated(_undecorated(names, _ASSIGNED), _WEIGHTED)
    names |= _undecorated(_undecorated(plain, _ASSIGNED), _TYPED)
    others = len(names) - 1
    if others < MOST_PROSE_LINES and 10 * others < formula.variables - 1:
        names = {v: name for v, name in names.items() if len(name.split()) == 1 or v in helpers}
    return replace(
        formula,
        names=names,
        aliases={v: text for v, text in plain.items() if names.get(v) != text},
        helpers=tuple(sorted(v for v in helpers if v <= formula.variables)),
    )


def _undecorated(texts: dict[int, str], pattern: str) -> dict[int, str]:
    """A generator decorates most of its names. "Big int" among plain ones is a name as it is."""
    matches = ((v, re.fullmatch(pattern, t)) for v, t in texts.items() if " " in t or "\t" in t)
    bare = {v: match[1] for v, match in matches if match}
    return texts | bare if 2 * len(bare) > len(texts) else texts


def _decode(name: bytes) -> str:
    try:
        return name.decode()
    except UnicodeDecodeError:
        return name.decode("cp1252", "backslashreplace")
