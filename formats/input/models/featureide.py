"""Reads FeatureIDE's XML. It goes element by element, so depth costs no stack."""

import re
from contextlib import suppress
from dataclasses import dataclass, field
from xml.parsers import expat

from cofactor.common.errors import InputError
from cofactor.common.formula import Formula
from cofactor.formats.input.limits import MAX_NESTING
from cofactor.formats.input.literals import close_names
from cofactor.formats.input.problem import Problem
from cofactor.formats.input.source import Text

from .encoder import formula_of
from .expressions import number
from .features import Group, Tree
from .lines import decoded, error_at, quoted
from .model import Model

LONGEST_TEXT = 1000
"""Of a rule as it is written back for people."""

_ROOTS = ("featureModel", "extendedFeatureModel")
_GROUPS = {"feature": (0, None), "and": (0, None), "or": (1, None), "alt": (1, 1)}
_SPELLED = {"conj": " & ", "disj": " | ", "imp": " => ", "eq": " <=> ", "atmost1": " + "}
_OPERANDS = {"rule": 1, "not": 1, "imp": 2, "eq": 2}
_EXPRESSIONS = {"var", "not", *_SPELLED}
_CHILDREN = {
    "": set(_ROOTS),
    **{tag: {"struct", "constraints"} for tag in _ROOTS},
    "struct": set(_GROUPS),
    **{tag: {*_GROUPS, "attribute"} for tag in ("and", "or", "alt")},
    "feature": {"attribute"},
    "constraints": {"rule"},
    **dict.fromkeys(("rule", "not", *_SPELLED), _EXPRESSIONS),
}
_REMARKS = {"calculations", "comments", "description", "featureOrder", "graphics", "properties"}
_REMARKS |= {"property", "tags"}
"""They say nothing about which configurations are valid."""


def recognises(head: bytes) -> bool:
    is_xml = re.match(rb"\s*<", head)
    return bool(is_xml and re.search(rb"<(featureModel|extendedFeatureModel|feature_model)", head))


def read(text: Text, problem: Problem) -> Formula:
    return formula_of(parse(text, problem), text.deadline)


def parse(text: Text, problem: Problem) -> Model:
    data = b"".join(text.pieces)
    if encoding := re.match(rb"""<\?xml[^>]*encoding=["']((?!utf)[-\w]+)""", data, re.IGNORECASE):
        with suppress(LookupError, ValueError):
            data = data.decode(encoding[1].decode()).encode()
    content = decoded(data)
    start = len(content) - len(content.lstrip())
    return _Reader(text, content.count("\n", 0, start)).run(content[start:])


@dataclass(slots=True)
class _Element:
    tag: str
    line: int
    group: Group | None = None
    operands: list[tuple[int, str]] = field(default_factory=list)
    """Each one's literal and text."""


class _Reader:
    def __init__(self, text: Text, blank_lines: int) -> None:
        self._file, self._deadline, self._blank_lines = text.name, text.deadline, blank_lines
        self._tree = Tree()
        self._model = self._tree.model
        self._open = [_Element("", 1)]
        self._line = 0
        self._remarks = 0
        """How many of the open elements are remarks, or inside one."""
        self._words: list[str] = []
        self._parser = parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._words.append
        parser.StartDoctypeDeclHandler = self._doctype

    def run(self, content: str) -> Model:
        try:
            self._parser.Parse(content, True)
        except expat.ExpatError as error:
            cause = f"the XML is broken: {expat.ErrorString(error.code)}"
            raise error_at(self._file, error.lineno + self._blank_lines, cause) from None
        except InputError as error:
            line = self._parser.CurrentLineNumber + self._blank_lines
            raise error_at(self._file, self._line or line, error) from None
        if not self._model.variables:
            raise error_at(self._file, 1, "has no features: expected them in <struct>")
        return self._tree.finished()

    def _doctype(self, name: str, system: str | None, public: str | None, is_inline: int) -> None:
        if is_inline or system or public:
            raise InputError("a DOCTYPE is not read, since entities are not expanded: remove it")

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        line = self._line = self._parser.CurrentLineNumber + self._blank_lines
        parent = self._open[-1]
        if len(self._open) + self._remarks > MAX_NESTING:
            raise InputError(f"elements are nested over the limit of {MAX_NESTING:,}")
        if self._remarks:
            self._remarks += 1
            return
        self._take_blanks()
        if tag in _CHILDREN.get(parent.tag, ()):
            self._open.append(element := _Element(tag, line))
            if tag in _GROUPS:
                self._feature(element, parent, attributes)
            elif tag == "attribute" and parent.group and "value" in attributes:
                name, value = attributes.get("name", ""), number(attributes["value"])
                self._tree.attribute(parent.group.parent, name, value)
        elif tag in _REMARKS and parent.tag:
            self._remarks = 1
        elif tag == "feature_model":
            raise InputError("this is SPLOT's SXFM, which is not read: export it as UVL")
        else:
            raise InputError(f"the element {quoted(tag)} is not read in <{parent.tag or 'xml'}>")

    def _feature(self, element: _Element, parent: _Element, attributes: dict[str, str]) -> None:
        self._deadline.check()
        if not (name := attributes.get("name")):
            raise InputError(f"<{element.tag}> has no name")
        # In a group of another kind FeatureIDE leaves the mark, and it means nothing.
        is_mandatory = _flag(attributes, "mandatory") and parent.tag == "and"
        place = self._file, element.line
        feature = self._tree.feature(name, parent.group, is_mandatory, *place)
        element.group = Group(feature, element.tag, *place, *_GROUPS[element.tag])
        if element.group.least:
            self._tree.group(element.group)
        if _flag(attributes, "abstract"):
            self._model.abstract.append(feature)

    def _end(self, tag: str) -> None:
        if self._remarks:
            self._remarks -= 1
            self._words.clear()
            return
        element = self._open.pop()
        self._line = element.line
        if tag == "var":
            self._open[-1].operands.append(self._variable())
            return
        self._take_blanks()
        if tag != "rule" and tag not in _EXPRESSIONS:
            return
        operands = element.operands
        if not operands or len(operands) != _OPERANDS.get(tag, len(operands)):
            raise InputError(f"<{tag}> has {len(operands)} operands")
        if tag == "rule":
            self._deadline.check()
            self._model.require((operands[0][0],), self._file, element.line, operands[0][1])
        else:
            self._open[-1].operands.append(self._expression(tag, operands))

    def _variable(self) -> tuple[int, str]:
        name, numbers = "".join(self._words), self._tree.numbers
        self._words.clear()
        if not (feature := numbers.get(name) or numbers.get(name := name.strip())):
            raise InputError(f"no feature is named {quoted(name)}{close_names(name, numbers)}")
        return feature, name if name.isidentifier() else f'"{name}"'

    def _expression(self, tag: str, operands: list[tuple[int, str]]) -> tuple[int, str]:
        model, (literals, texts) = self._model, zip(*operands, strict=True)
        if tag == "not":
            return -literals[0], f"!{texts[0][:LONGEST_TEXT]}"
        text = _SPELLED[tag].join(texts) + " <= 1" * (tag == "atmost1")
        text = text if len(text) <= LONGEST_TEXT else f"{text[:LONGEST_TEXT]}..."
        text = (
            text if self._open[-1].tag in (tag, "rule") and tag in ("conj", "disj") else f"({text})"
        )
        match tag:
            case "conj":
                return model.all(literals), text
            case "disj":
                return model.any(literals), text
            case "imp":
                return model.any((-literals[0], literals[1])), text
            case "eq":
                return model.same(*literals), text
        return model.compared(((1, x) for x in literals), "<=", 1), text

    def _take_blanks(self) -> None:
        if self._words:
            if text := "".join(self._words).strip():
                raise InputError(f"expected an element, not the text {quoted(text)}")
            self._words.clear()


def _flag(attributes: dict[str, str], name: str) -> bool:
    value = attributes.get(name, "false").lower()
    if value not in ("true", "false"):
        raise InputError(f"'{name}' is true or false, not {quoted(value)}")
    return value == "true"
