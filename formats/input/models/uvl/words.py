"""The words of UVL: names, numbers, strings, and the attributes that are made of them."""

import re
from typing import NamedTuple

from cofactor.common.errors import InputError
from cofactor.formats.input.models.expressions import number
from cofactor.formats.input.models.lines import quoted
from cofactor.formats.input.models.model import Number

_LETTER = r"[\w\u0300-\u036f#§%?\\';]"
_NAME = rf'(?:[^\W\d]{_LETTER}*+|"[^"\n]++")'
REFERENCE = rf"{_NAME}(?:\.{_NAME})*+"
QUOTES = rf""""[^"\n]*+"|'(?<!{_LETTER}')[^'\n]*+\'"""
CALL = r"(?:sum|avg|len|floor|ceil)\s*+\("
TOKEN = re.compile(
    rf'{CALL}(?:"[^"\n]*+"|[^()"])*+\)|{REFERENCE}|<=>|=>|[<>=!]=|\d*+\.\d++|\d\w*+|{QUOTES}|\S'
)

is_reference = re.compile(REFERENCE).fullmatch


def unquoted(reference: str) -> str:
    return reference.replace('"', "")


class Attributes(NamedTuple):
    values: dict[str, Number | str]
    """A nested key is joined by dots. A value that is no number is its first word."""
    constraints: list[str]


def attributes_of(text: str) -> Attributes:
    """From `{price 3, abstract, constraint A => B}`."""
    found = Attributes({}, [])
    tokens = ["", *reversed(TOKEN.findall(text))]
    tokens.pop()
    # For each open bracket what closes it, and the start of its keys unless it is in a vector.
    brackets: list[tuple[str, str | None]] = [("}", "")]
    while brackets:
        closer, prefix = brackets[-1]
        if tokens[-1] == closer:
            tokens.pop()
            brackets.pop()
        elif opened := _item(tokens, closer, prefix, found):
            brackets.append(opened)
            continue
        if brackets and tokens[-1] != brackets[-1][0]:
            _expect(tokens, ",")
    _expect(tokens, "")
    return found


def _item(
    tokens: list[str], closer: str, prefix: str | None, found: Attributes
) -> tuple[str, str | None] | None:
    """Takes an attribute, or a value in a vector. Returns the bracket that it leaves open."""
    key = None
    if closer == "}":
        if not is_reference(word := tokens[-1]):
            raise _unexpected("the name of an attribute", word)
        if tokens.pop() in ("constraint", "constraints"):
            found.constraints.extend(_constraints(tokens, is_list=word == "constraints"))
            return None
        key = None if prefix is None else prefix + unquoted(word)
        if key in found.values:
            raise InputError(f"the attribute {quoted(key or '')} is given twice")
    word = "true" if closer == "}" and tokens[-1] in (",", "}") else tokens.pop()
    if word == "-":
        word += tokens.pop()
    value = number(word)
    is_string = len(word) > 1 and word[0] == word[-1] and word[0] in "'\""
    if value is None and not is_string and word not in ("true", "false", "{", "["):
        raise _unexpected("a number, true, false or a 'string'", word)
    if key is not None:
        found.values[key] = word if value is None else value
    if word == "{":
        return "}", None if key is None else f"{key}."
    return ("]", None) if word == "[" else None


def _constraints(tokens: list[str], *, is_list: bool) -> list[str]:
    if is_list:
        _expect(tokens, "[")
    texts = []
    while not (is_list and tokens[-1] == "]"):
        words = []
        while tokens[-1] not in (",", "]", "}", ""):
            words.append(tokens.pop())
        texts.append(" ".join(words))
        if not is_list:
            return texts
        if tokens[-1] != "]":
            _expect(tokens, ",")
    tokens.pop()
    return texts


def _expect(tokens: list[str], wanted: str) -> None:
    if (word := tokens.pop()) != wanted:
        raise _unexpected(f"'{wanted}'" if wanted else "the end of the line", word)


def _unexpected(wanted: str, word: str) -> InputError:
    return InputError(f"expected {wanted}, not {quoted(word) if word else 'the end of the line'}")
