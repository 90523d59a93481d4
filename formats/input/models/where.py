"""Keeps the solutions of a formula that satisfy expressions, as `--where` gives them."""

import re
from collections.abc import Callable, Sequence

from cofactor.common.deadline import NEVER, Deadline
from cofactor.common.errors import InputError
from cofactor.common.formula import Formula
from cofactor.formats.input.limits import MAX_VARIABLES
from cofactor.formats.input.literals import close_names, is_listing, name_reader

from .encoder import conjoined, formula_of
from .expressions import ARITHMETIC, LOGIC, NUMBER, Operator, Parser, Syntax, number
from .lines import quoted
from .model import FALSE, TRUE, Model, Sum

_WORDS = {"not": Operator.NOT, "and": Operator.AND, "or": Operator.OR, "=": Operator.EQUAL}
_NAME = r"[\w.\u0300-\u036f]++(?:\[[\w,]*+\])*+(?:#[0-9]++)?"
_QUOTED = r""""(?:[^"]|"")*+"|'[^']*+'"""
_SUM = rf"sum\s*+\(\s*+(?:{_NAME}|{_QUOTED})\s*+\)"
_SYNTAX = Syntax(
    re.compile(
        rf"{_SUM}|{_QUOTED}|[0-9.]++[eE][-+][0-9]++|{_NAME}|#[0-9]++"
        r"|<[-=]>|[-=]>|[<>=!]=|&&|\|\||\S"
    ),
    LOGIC | ARITHMETIC | _WORDS,
)
_CONSTANTS = {"true": TRUE, "false": FALSE}


def restricted(formula: Formula, where: object, deadline: Deadline = NEVER) -> Formula:
    model = Model(formula.variables)
    add_to(model, formula, where, deadline)
    return conjoined(formula, model, deadline)


def add_to(
    model: Model, formula: Formula, where: object, deadline: Deadline, option: str = "--where"
) -> None:
    """The expressions as constraints over the formula's variables."""
    _add(model, _texts(where), name_reader(formula), formula, deadline, option)


def formula_in(where: object, deadline: Deadline = NEVER) -> Formula:
    """With no source, its names are the variables, as they appear and after any such as `#2`."""
    texts = _texts(where)
    words = [word for text in texts for word in _SYNTAX.token.findall(text)]
    highest = max((int(word[1:19]) for word in words if re.fullmatch("#[0-9]+", word)), default=0)
    model, numbers = Model(min(highest, MAX_VARIABLES)), dict[str, int]()

    def variable(name: str) -> int:
        return numbers.get(name) or numbers.setdefault(name, model.variable(name))

    _add(model, texts, variable, None, deadline)
    return formula_of(model, deadline)


def _texts(where: object) -> Sequence[str]:
    texts = list(where) if is_listing(where) else [where]
    if not all(isinstance(text, str) for text in texts):
        raise InputError("where takes an expression as text, such as 'a | b', or a list of them")
    return list(map(str, texts))


def _add(
    model: Model,
    texts: Sequence[str],
    variable: Callable[[str], int],
    formula: Formula | None,
    deadline: Deadline,
    option: str = "--where",
) -> None:
    def meaning(word: str) -> int | Sum:
        if word in _CONSTANTS:
            return _CONSTANTS[word]
        if NUMBER.fullmatch(word):
            return {TRUE: number(word) or 0}
        if re.fullmatch("#[0-9]+", word):
            if not 0 < int(word[1:19]) <= (last := (formula or model).variables):
                raise InputError(f"there is no variable {word[:20]}: they go up to #{last}")
            return int(word[1:])
        if re.fullmatch(_SUM, word):
            return _attribute(formula, _unquoted(word[word.index("(") + 1 : -1].strip()))
        if not re.fullmatch(f"{_NAME}|{_QUOTED}", word) or not _unquoted(word):
            raise InputError(f"expected a name, not {quoted(word)}")
        return variable(_unquoted(word))

    parser = Parser(model, _SYNTAX, meaning, deadline)
    for index, text in enumerate(texts, 1):
        try:
            model.require(parser.clause(text), option, index, text)
        except InputError as error:
            raise InputError(f"{option} {quoted(text)}: {error}") from None


def _attribute(formula: Formula | None, name: str) -> Sum:
    known = (formula and formula.attributes) or {}
    if name not in known:
        raise InputError(f"no attribute {quoted(name)} has only numbers{close_names(name, known)}")
    return dict(known[name])


def _unquoted(word: str) -> str:
    return word[1:-1].replace(word[0] * 2, word[0]) if word[0] in "\"'" else word
