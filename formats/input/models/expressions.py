"""Parses an expression into a model's gates, with a stack of operators (Dijkstra's shunting yard).

A format gives its spelling as a `Syntax`, and says what its words mean.
"""

import re
from collections.abc import Callable, Mapping
from enum import IntEnum
from fractions import Fraction
from typing import NamedTuple

from cofactor.common.deadline import Deadline
from cofactor.common.errors import InputError
from cofactor.formats.input.limits import MAX_NESTING, MAX_WEIGHT_LENGTH

from .lines import quoted
from .model import TRUE, Model, Number, Sum

NUMBER = re.compile(r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]{1,3})?")
TOKENS_BETWEEN_LOOKS = 1 << 16


class Operator(IntEnum):
    """From the loosest to the tightest. The tens are the precedence."""

    BRACKET = 0
    SAME = 10
    IMPLIES = 20
    OR = 30
    XOR = 40
    AND = 50
    NOT = 60
    BETWEEN = 70
    """Joins the two halves of `1 <= a + b <= 2`."""
    LESS, AT_MOST, EQUAL, UNEQUAL, AT_LEAST, MORE = range(80, 86)
    PLUS, MINUS = 90, 91
    TIMES, OVER = 100, 101
    NEGATIVE = 110
    NOT_IN_SUM = 120


_RELATIONS = dict(zip(range(80, 86), ("<", "<=", "==", "!=", ">=", ">"), strict=True))
LOGIC = {
    **dict.fromkeys(("!", "~"), Operator.NOT),
    **dict.fromkeys(("&", "&&"), Operator.AND),
    "^": Operator.XOR,
    **dict.fromkeys(("|", "||"), Operator.OR),
    **dict.fromkeys(("=>", "->"), Operator.IMPLIES),
    **dict.fromkeys(("<=>", "<->"), Operator.SAME),
}
ARITHMETIC = {
    **{spelling: Operator(number) for number, spelling in _RELATIONS.items()},
    **{"+": Operator.PLUS, "-": Operator.MINUS, "*": Operator.TIMES, "/": Operator.OVER},
}
# Looking up a member of an enum takes as long as the rest of a token's work.
_BRACKET, _IMPLIES, _OR = Operator.BRACKET, Operator.IMPLIES, Operator.OR
_AND, _NOT = Operator.AND, Operator.NOT


class Syntax(NamedTuple):
    token: re.Pattern[str]
    """Must match everything but blanks, so that nothing is skipped."""
    operators: Mapping[str, Operator]
    implies_from_left: bool = False
    """Whether `a => b => c` is `(a => b) => c`."""


class _Chain(list[int]):
    """Operands of `&` or of `|` that are no gate yet, so that `a & (b & c)` becomes just one."""

    __slots__ = ("operator",)
    operator: Operator


_Value = int | Sum | _Chain


class _PlainLiterals(dict[str, int]):
    """By `a` or `!a`. Any other text is a KeyError."""

    def __init__(self, syntax: Syntax, meaning: Callable[[str], int | Sum]) -> None:
        self._syntax, self._meaning = syntax, meaning

    def __missing__(self, text: str) -> int:
        word, (token, operators, _) = text.removeprefix("!"), self._syntax
        is_word = token.findall(word) == [word] and word not in operators and word not in "()"
        if not is_word or not isinstance(literal := self._meaning(word), int):
            raise KeyError(text)
        self[word], self[f"!{word}"] = literal, -literal
        return self[text]


class Parser:
    def __init__(
        self, model: Model, syntax: Syntax, meaning: Callable[[str], int | Sum], deadline: Deadline
    ) -> None:
        """`meaning` gives a word's literal, or a sum. It raises for any other."""
        self._model, self._syntax, self._meaning, self._deadline = model, syntax, meaning, deadline
        self._words: dict[str, int | Sum] = {}
        self._plain = _PlainLiterals(syntax, meaning)
        self._values: list[_Value] = []
        self._operators: list[Operator] = []

    def clause(self, text: str) -> list[int]:
        """Literals of which one is true just when the expression is."""
        self._deadline.check()
        # Large models are mostly `a | !b | c` and `a => b`, which need no stack.
        premise, arrow, rest = text.partition(" => ")
        try:
            literals = [-self._plain[premise]] if arrow else []
            literals += map(self._plain.__getitem__, (rest if arrow else text).split(" | "))
        except KeyError:
            value = self._parse(text)
            if isinstance(value, _Chain) and value.operator is _OR:
                return list(value)
            return [self._literal(value)]
        return literals

    def literal(self, text: str) -> int:
        return self._literal(self._parse(text))

    def _parse(self, text: str) -> _Value:
        values = self._values = []
        operators = self._operators = [_BRACKET]
        words, spelled = self._words, self._syntax.operators
        wants_value, token = True, ""
        tokens = self._syntax.token.findall(text)
        for start in range(0, len(tokens), TOKENS_BETWEEN_LOOKS):
            self._deadline.check()
            for token in tokens[start : start + TOKENS_BETWEEN_LOOKS]:
                if not wants_value:
                    if token == ")":
                        self._close()
                    elif (operator := spelled.get(token, _NOT)) is _NOT:
                        raise _unexpected("an operator", token)
                    else:
                        self._push(operator)
                        wants_value = True
                elif token == "(":
                    operators.append(_BRACKET)
                    if len(operators) > MAX_NESTING and operators.count(_BRACKET) > MAX_NESTING:
                        raise InputError(f"brackets are nested over the limit of {MAX_NESTING:,}")
                elif token in words:
                    values.append(words[token])
                    wants_value = False
                elif token in spelled or token == ")":
                    self._push_prefix(token)
                else:
                    values.append(words.setdefault(token, self._meaning(token)))
                    wants_value = False
        if wants_value:
            raise InputError(f"expected a name after '{token}'" if token else "it is empty")
        self._reduce(Operator.SAME)
        if len(operators) > 1:
            raise InputError("a '(' is not closed")
        return values[0]

    def _push_prefix(self, token: str) -> None:
        operator = self._syntax.operators.get(token)
        if operator is _NOT:
            self._operators.append(Operator.NOT_IN_SUM if self._operators[-1] > _NOT else _NOT)
        elif operator is Operator.MINUS:
            self._operators.append(Operator.NEGATIVE)
        elif operator is not Operator.PLUS:
            raise _unexpected("a name", token)

    def _push(self, operator: Operator) -> None:
        operators = self._operators
        if operator in _RELATIONS:
            self._reduce(Operator.PLUS)
            if operators[-1] in _RELATIONS:
                middle = self._sum(self._values[-1])
                self._apply(operators.pop())
                self._values.append(dict(middle))
                operators.append(Operator.BETWEEN)
        elif operator is _IMPLIES and not self._syntax.implies_from_left:
            self._reduce(_OR)
        elif operators[-1] >= operator - operator % 10:
            self._reduce(operator - operator % 10)
        if operator > _NOT and operators[-1] is _NOT and not isinstance(self._values[-1], dict):
            raise InputError("a sum begins with a negation: write (!a) + b <= 1, or !(a + b <= 1)")
        operators.append(operator)

    def _close(self) -> None:
        self._reduce(1)
        if len(self._operators) == 1:
            raise InputError("a ')' has no '('")
        self._operators.pop()

    def _reduce(self, loosest: int) -> None:
        while self._operators[-1] >= loosest:
            self._apply(self._operators.pop())

    def _apply(self, operator: Operator) -> None:
        values, right = self._values, self._values.pop()
        if operator is _AND or operator is _OR:
            values[-1] = self._chained(operator, values[-1], right)
        elif operator is _NOT or operator is Operator.NOT_IN_SUM:
            values.append(-self._literal(right))
        elif operator is Operator.NEGATIVE:
            values.append(_scaled(self._sum(right), -1))
        elif operator > Operator.BETWEEN:
            values[-1] = self._computed(operator, self._sum(values[-1]), self._sum(right))
        elif operator is Operator.IMPLIES:
            values[-1] = self._chained(_OR, -self._literal(values[-1]), right)
        elif operator is Operator.BETWEEN:
            values[-1] = self._chained(_AND, values[-1], right)
        elif operator is Operator.XOR:
            values[-1] = self._chained(operator, values[-1], right)
        else:
            values[-1] = self._model.same(self._literal(values[-1]), self._literal(right))

    def _chained(self, operator: Operator, a: _Value, b: _Value) -> _Chain:
        if type(a) is not _Chain or a.operator is not operator:
            a, b = b, a
        if type(a) is not _Chain or a.operator is not operator:
            a = _Chain((self._literal(a),))
            a.operator = operator
        if type(b) is _Chain and b.operator is operator:
            a, b = (a, b) if len(a) > len(b) else (b, a)
            a += b
        else:
            a.append(b if type(b) is int else self._literal(b))
        return a

    def _literal(self, value: _Value) -> int:
        if isinstance(value, int):
            return value
        if isinstance(value, dict):
            raise InputError("a number is neither true nor false: compare it, as in a + b <= 1")
        if value.operator is _AND:
            return self._model.all(value)
        return self._model.any(value) if value.operator is _OR else self._model.odd(value)

    def _sum(self, value: _Value) -> Sum:
        return value if isinstance(value, dict) else {self._literal(value): 1}

    def _computed(self, operator: Operator, a: Sum, b: Sum) -> int | Sum:
        if operator is Operator.TIMES:
            self._deadline.check()
            return self._model.product(a, b)
        if operator is Operator.OVER:
            if any(factor for x, factor in b.items() if x != TRUE):
                raise InputError("a division by what depends on the solution is not read")
            if not b.get(TRUE):
                raise InputError("it divides by 0")
            return _scaled(a, 1 / Fraction(b[TRUE]))
        sign = 1 if operator is Operator.PLUS else -1
        total = a if type(a) is _Total else _Total(a)
        for x, factor in b.items():
            total[x] = total.get(x, 0) + sign * factor
        if operator not in _RELATIONS:
            return total
        return self._model.compared(((w, x) for x, w in total.items()), _RELATIONS[operator], 0)


class _Total(dict[int, Number]):
    """A sum that nothing else refers to, so that a long one can grow in place."""


def number(word: str) -> Number | None:
    """Exactly as written, or None if the word is no number."""
    if not NUMBER.fullmatch(word):
        return None
    if len(word) > MAX_WEIGHT_LENGTH:
        raise InputError(f"a number is over the limit of {MAX_WEIGHT_LENGTH:,} digits")
    return int(word) if word.lstrip("+-").isdigit() else Fraction(word)


def _scaled(total: Sum, factor: Number) -> Sum:
    return {x: weight * factor for x, weight in total.items()}


def _unexpected(wanted: str, token: str) -> InputError:
    return InputError(f"expected {wanted}, not {quoted(token)}")
