"""Reads a Boolean network as BoolNet and PyBoolNet write it. Its solutions are its fixed points."""

import re

from cofactor.common.errors import InputError
from cofactor.common.formula import Formula
from cofactor.formats.input.problem import Problem
from cofactor.formats.input.source import Text

from .encoder import formula_of
from .expressions import LOGIC, NUMBER, Parser, Syntax
from .lines import HASH_COMMENTS, error_at, quoted, uncommented
from .model import FALSE, TRUE, Model

_NAME = r"[\w.\u0300-\u036f]++"
_SYNTAX = Syntax(re.compile(rf"[()!]|{_NAME}(?:\s*+[(\[])?|&&?|\|\|?|<[-=]>|[-=]>|\S"), LOGIC)
_HEADER = r"(?i)targets\s*,\s*(factors|functions)(\s*,\s*probabilities)?"
_CONSTANTS = {"0": FALSE, "1": TRUE, "false": FALSE, "true": TRUE}


def recognises(head: bytes) -> bool:
    return bool(re.match(HASH_COMMENTS + rb"[0-9]*+[A-Za-z_\x80-\xff][^\s,]*+[ \t]*+,", head))


def read(text: Text, problem: Problem) -> Formula:
    return formula_of(parse(text, problem), text.deadline)


def parse(text: Text, problem: Problem) -> Model:
    """The nodes with a rule come first, and then the inputs as they appear."""
    model, nodes, rules = Model(), dict[str, int](), []

    def meaning(word: str) -> int:
        if word in nodes or word.lower() in _CONSTANTS:
            return nodes.get(word) or _CONSTANTS[word.lower()]
        if len(word) > 1 and word[-1] in "([":
            what = "function" if word[-1] == "(" else "time delay of"
            raise InputError(f"the {what} {quoted(word[:-1].strip())} is not read: use &, | and !")
        return nodes.setdefault(word, model.variable(_name(word)))

    line = 1
    try:
        for index, (line, rule) in enumerate(uncommented(text)):
            if index == 0 and re.fullmatch(_HEADER, rule):
                continue
            target, comma, expression = map(str.strip, rule.partition(","))
            if not comma:
                raise InputError(f"expected a rule, as in 'A, B & !C', not {quoted(rule)}")
            if target in nodes:
                raise InputError(f"{quoted(target)} has a second rule: give each node one")
            nodes[target] = model.variable(_name(target))
            rules.append((line, rule, nodes[target], _certain(expression)))
        if not rules:
            raise InputError("has no rules: expected lines such as 'A, B & !C'")
        parser = Parser(model, _SYNTAX, meaning, text.deadline)
        for line, rule, node, expression in rules:
            model.require((model.same(node, parser.literal(expression)),), text.name, line, rule)
    except InputError as error:
        raise error_at(text.name, line, error) from None
    return model


def _name(word: str) -> str:
    if not re.fullmatch(_NAME, word) or not re.search(r"[^\d.]", word):
        raise InputError(f"expected the name of a node, not {quoted(word)}")
    return word


def _certain(expression: str) -> str:
    """Without a third column that gives the rule the probability 1."""
    rule, comma, last = expression.rpartition(",")
    if not comma or not NUMBER.fullmatch(last.strip()):
        return expression
    if float(last) != 1:
        raise InputError("a rule with a probability is not read: give each node one certain rule")
    return rule
