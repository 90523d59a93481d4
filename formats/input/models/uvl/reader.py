"""From the lines of a UVL file and its imports to a model."""

import math
import re
import warnings
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial

from cofactor.common.deadline import Deadline
from cofactor.common.errors import InputError, InputWarning
from cofactor.common.formula import Formula
from cofactor.formats.input.literals import close_names
from cofactor.formats.input.models.encoder import formula_of
from cofactor.formats.input.models.expressions import ARITHMETIC, Operator, Parser, Syntax, number
from cofactor.formats.input.models.features import Group, Tree
from cofactor.formats.input.models.lines import error_at, quoted
from cofactor.formats.input.models.model import FALSE, TRUE, Model, Sum
from cofactor.formats.input.problem import Problem
from cofactor.formats.input.source import Text

from .document import Document, Row, with_imports
from .words import CALL, REFERENCE, TOKEN, attributes_of, is_reference, unquoted

_GROUPS = {"mandatory": (0, None), "optional": (0, None), "or": (1, None), "alternative": (1, 1)}
_CARDINALITY = r"\[\s*([0-9]{1,9})\s*(?:\.\.\s*([0-9]{1,18}|\*)\s*)?\]"
_FEATURE = re.compile(
    rf"(?s)(?:(Boolean|Integer|Real|String)\s+)?({REFERENCE})\s*(cardinality\s*\[.*?\]\s*)?(\{{.*)?"
)
_LOGIC = {
    "!": Operator.NOT,
    "&": Operator.AND,
    "|": Operator.OR,
    "=>": Operator.IMPLIES,
    "<=>": Operator.SAME,
}
_SYNTAX = Syntax(TOKEN, _LOGIC | ARITHMETIC, implies_from_left=True)


def recognises(head: bytes) -> bool:
    comments = rb"(?:\s*+(?://[^\n\r]*+|/\*.*?\*/))*+\s*+"
    return bool(
        re.match(comments + rb"(?:namespace|features|imports|include)\b(?!\s*[,=])", head, re.S)
    )


def read(text: Text, problem: Problem) -> Formula:
    return formula_of(parse(text, problem), text.deadline)


def parse(text: Text, problem: Problem) -> Model:
    return _Reader(text.deadline).run(with_imports(text))


@dataclass
class _Use:
    """A file at one place of the tree. One that is imported under two names has two."""

    document: Document
    prefix: str
    root: int
    depth: int
    rows: Iterator[Row]
    constraints: list[Row] = field(default_factory=list)
    """Those that are attributes."""


class _Reader:
    def __init__(self, deadline: Deadline) -> None:
        self._deadline, self._tree = deadline, Tree()
        self._uses: list[_Use] = []
        self._features: list[int] = []
        self._groups: list[Group] = []
        """With `_features`, the path from the root to the last line."""
        self._has_warned = False

    def run(self, main: Document) -> Model:
        self._uses.append(_Use(main, "", 1, 0, iter(main.sections["features"])))
        stack = self._uses[:]
        while stack:
            use = stack[-1]
            for line, depth, text in use.rows:
                self._deadline.check()
                if len(self._groups) * 2 > use.depth + depth:
                    self._close_group()
                try:
                    imported = self._row(use, line, use.depth + depth, text)
                except InputError as error:
                    raise error_at(use.document.name, line, error) from None
                if imported:
                    stack.append(imported)
                    break
            else:
                stack.pop()
        self._close_group()
        for use in self._uses:
            self._constraints(use)
        return self._tree.finished()

    def _close_group(self) -> None:
        if self._groups and not (group := self._groups[-1]).members:
            raise error_at(group.file, group.line, f"'{group.word}' has no features under it")

    def _row(self, use: _Use, line: int, depth: int, text: str) -> _Use | None:
        """Features and groups take turns on the way down. Returns a file that the row puts in."""
        del self._groups[depth // 2 :], self._features[(depth + 1) // 2 :]
        file = use.document.name
        if depth % 2:
            group = Group(self._features[-1], text, file, line, *_bounds_of(text))
            self._groups.append(self._tree.group(group))
            return None
        if text in _GROUPS or text[0] == "[":
            raise InputError(f"expected a feature, not {quoted(text)}: indent a group under one")
        name, attributes = (text, None) if text.isidentifier() else _feature_of(text)
        parent = self._groups[-1] if depth else None
        is_mandatory = parent is not None and parent.word == "mandatory"
        feature = self._tree.feature(use.prefix + name, parent, is_mandatory, file, line)
        self._features.append(feature)
        if use.prefix:
            self._tree.model.aliases[feature] = name.rpartition(".")[2]
        if attributes:
            self._attributes(use, feature, line, attributes)
        alias, dot, _ = name.rpartition(".")
        if dot and (alias in use.document.imports or text[0] != '"'):
            return self._imported(use, name, feature, depth)
        return None

    def _imported(self, use: _Use, name: str, feature: int, depth: int) -> _Use:
        alias, _, wanted = name.rpartition(".")
        if (document := use.document.imports.get(alias)) is None:
            raise InputError(f"no import is called {quoted(alias)}")
        rows = iter(document.sections["features"])
        line, _, text = next(rows)
        imported = _Use(document, f"{use.prefix}{alias}.", feature, depth, rows)
        try:
            root, attributes = _feature_of(text)
            if attributes:
                self._attributes(imported, feature, line, attributes)
        except InputError as error:
            raise error_at(document.name, line, error) from None
        if root != wanted:
            raise InputError(f"an import is put in by its root, which is {quoted(root)}")
        if second := next((row for row in document.sections["features"][1:] if not row[1]), None):
            raise error_at(document.name, second[0], f"{quoted(second[2])} is a second root")
        self._tree.model.aliases[feature] = root
        self._uses.append(imported)
        return imported

    def _attributes(self, use: _Use, feature: int, line: int, text: str) -> None:
        values, constraints = attributes_of(text)
        use.constraints += [(line, 0, constraint) for constraint in constraints]
        if (abstract := values.pop("abstract", "false")) not in ("true", "false"):
            raise InputError(f"'abstract' is true or false, not {quoted(str(abstract))}")
        if abstract == "true":
            self._tree.model.abstract.append(feature)
        for key, value in values.items():
            self._tree.attribute(feature, key, None if isinstance(value, str) else value)

    def _constraints(self, use: _Use) -> None:
        model, file = self._tree.model, use.document.name
        parser = Parser(model, _SYNTAX, partial(self._meaning, use), self._deadline)
        for line, depth, text in (*use.constraints, *use.document.sections.get("constraints", ())):
            try:
                if depth:
                    raise InputError("a constraint goes on to the next line only within brackets")
                model.require(parser.clause(text), file, line, text)
            except InputError as error:
                raise error_at(file, line, error) from None

    def _meaning(self, use: _Use, word: str) -> int | Sum:
        if is_reference(word):
            if feature := self._tree.numbers.get(use.prefix + unquoted(word)):
                return feature
            if word in ("true", "false"):
                return TRUE if word == "true" else FALSE
            return self._attribute(use, word)
        if (value := number(word)) is not None:
            return {TRUE: value}
        if re.match(CALL, word):
            return self._call(use, word)
        if word[0] == "'":
            raise InputError(f"a string such as {word} is not Boolean, and is not read")
        raise InputError(f"expected a feature, not {quoted(word)}")

    def _attribute(self, use: _Use, word: str) -> Sum:
        """`Tent.price` is the price if Tent is chosen, and else 0."""
        parts = (name := unquoted(word)).split(".")
        for cut in range(len(parts) - 1, 0, -1):
            if feature := self._tree.numbers.get(use.prefix + ".".join(parts[:cut])):
                attribute = ".".join(parts[cut:])
                if (value := self._tree.model.attributes.get(attribute, {}).get(feature)) is None:
                    owner = self._tree.name(feature)
                    raise InputError(f"{owner} has no number as its attribute {quoted(attribute)}")
                if not self._has_warned:
                    self._has_warned = True
                    cause = f"{quoted(word)} counts as 0 where its feature is not chosen"
                    message = f"{use.document.name}: {cause}; some tools take it for a constant."
                    warnings.warn(message, InputWarning, stacklevel=2)
                return {feature: value}
        raise InputError(
            f"no feature is named {quoted(name)}{close_names(name, self._tree.numbers)}"
        )

    def _call(self, use: _Use, word: str) -> Sum:
        match = re.fullmatch(rf"(\w+)\s*\(\s*({REFERENCE})\s*(?:,\s*({REFERENCE})\s*)?\)", word)
        if not match or (match[3] and match[1] in ("floor", "ceil")):
            raise InputError(f"expected an attribute, as in sum(price), not {quoted(word)}")
        function, first, second = match.groups()
        if function in ("floor", "ceil"):
            rounded = math.floor if function == "floor" else math.ceil
            return {x: rounded(value) for x, value in self._attribute(use, first).items()}
        if function != "sum":
            raise InputError(f"'{function}' is not linear, and is not read: 'sum' is")
        if second is None:
            return self._tree.values(unquoted(first), use.root)
        # Tools write the two in either order.
        for feature, attribute in ((first, second), (second, first)):
            root = self._tree.numbers.get(use.prefix + unquoted(feature))
            if root and unquoted(attribute) in self._tree.model.attributes:
                return self._tree.values(unquoted(attribute), root)
        raise InputError(f"expected a feature and an attribute with numbers, not {quoted(word)}")


def _bounds_of(text: str) -> tuple[int, int | None]:
    if text in _GROUPS:
        return _GROUPS[text]
    if not (match := re.fullmatch(_CARDINALITY, text)):
        raise InputError(
            f"expected mandatory, optional, or, alternative or [1..2], not {quoted(text)}"
        )
    return int(match[1]), None if match[2] == "*" else int(match[2] or match[1])


def _feature_of(text: str) -> tuple[str, str | None]:
    """Its name, and the text of its attributes."""
    if not (match := _FEATURE.fullmatch(text)):
        raise InputError(f'expected a feature, not {quoted(text)}: such a name needs "quotes"')
    kind, name, cardinality, attributes = match.groups()
    if cardinality or kind not in (None, "Boolean"):
        what = "has a feature cardinality" if cardinality else f"is a typed feature ({kind})"
        raise InputError(f"{quoted(unquoted(name))} {what}, which is not Boolean and is not read")
    return unquoted(name), attributes
