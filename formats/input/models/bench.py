"""Reads a circuit in the BENCH format of the ISCAS benchmarks."""

import re
from collections.abc import Callable

from cofactor.common.errors import InputError
from cofactor.common.formula import Formula
from cofactor.formats.input.problem import Problem
from cofactor.formats.input.source import Text

from .circuits import Port, bottom_up, connect
from .encoder import formula_of
from .lines import HASH_COMMENTS, error_at, quoted, uncommented
from .model import FALSE, TRUE, Model

_WIRE = r"[^\s(),=]++"
_PORT = re.compile(rf"(?i)(INPUT|OUTPUT)\s*\(\s*({_WIRE})\s*\)")
_GATE = re.compile(rf"({_WIRE})\s*=\s*(\w[^(]*?)\s*(?:\(\s*({_WIRE}(?:\s*,\s*{_WIRE})*+)?\s*\))?")

_KINDS: dict[str, tuple[int | None, int, Callable[[Model, list[int]], int]]] = {
    "AND": (None, 1, Model.all),
    "NAND": (None, -1, Model.all),
    "OR": (None, 1, Model.any),
    "NOR": (None, -1, Model.any),
    "XOR": (None, 1, Model.odd),
    "XNOR": (None, -1, Model.odd),
    "NOT": (1, -1, Model.all),
    "BUF": (1, 1, Model.all),
    "BUFF": (1, 1, Model.all),
    "DFF": (1, 1, Model.all),
    "VDD": (0, 1, lambda *_: TRUE),
    "GND": (0, 1, lambda *_: FALSE),
}
"""The number of inputs if that is fixed, the sign of the output, and the function."""


def recognises(head: bytes) -> bool:
    start = rb"(?i:INPUT|OUTPUT)\s*\(|[^\s(),=]++\s*=\s*[A-Za-z]++\s*\("
    return bool(re.match(HASH_COMMENTS + rb"(?:" + start + rb")", head))


def read(text: Text, problem: Problem) -> Formula:
    return formula_of(parse(text, problem), text.deadline)


def parse(text: Text, problem: Problem) -> Model:
    model, literals = Model(), dict[str, int]()
    kinds: dict[str, str] = {}
    inputs: dict[str, list[str]] = {}
    lines: dict[str, int] = {}
    outputs: dict[str, int] = {}
    latches: dict[str, str] = {}
    line = 1
    try:
        for line, statement in uncommented(text):
            wire, kind, operands = _statement_of(statement)
            if kind == "OUTPUT":
                outputs.setdefault(wire, line)
            elif lines.setdefault(wire, line) != line:
                raise InputError(f"{quoted(wire)} is defined twice, first in line {lines[wire]}")
            elif kind in ("INPUT", "DFF"):
                literals[wire] = model.variable(wire)
                latches.update((wire, operand) for operand in operands)
            else:
                kinds[wire], inputs[wire] = kind, operands
        if not lines:
            raise InputError("holds no circuit: expected lines such as 'INPUT(a)'")
    except InputError as error:
        raise error_at(text.name, line, error) from None

    uses = [*outputs.items(), *((operand, lines[wire]) for wire, operand in latches.items())]
    uses += [(operand, lines[wire]) for wire, operands in inputs.items() for operand in operands]
    for wire, line in uses:
        if wire not in lines:
            raise error_at(text.name, line, f"{quoted(wire)} is neither an input nor a gate")
    for wire in bottom_up(inputs, lines, text.name):
        text.deadline.check()
        _, sign, function = _KINDS[kinds[wire]]
        literals[wire] = sign * function(model, [literals[operand] for operand in inputs[wire]])
    ports = [Port(wire, literals[wire], line) for wire, line in outputs.items()]
    states = [Port(wire, literals[operand], lines[wire]) for wire, operand in latches.items()]
    connect(model, ports, states, text.name, problem)
    return model


def _statement_of(text: str) -> tuple[str, str, list[str]]:
    """The wire, what it is, and the wires that feed it."""
    if port := _PORT.fullmatch(text):
        return port[2], port[1].upper(), []
    if not (gate := _GATE.fullmatch(" ".join(text.split()))):
        raise InputError(f"expected INPUT(a), OUTPUT(a) or a = AND(b, c), not {quoted(text)}")
    kind, operands = gate[2].upper(), (gate[3] or "").replace(",", " ").split()
    if kind not in _KINDS:
        raise InputError(f"the gate {quoted(gate[2])} is not read, only {', '.join(_KINDS)}")
    wanted = _KINDS[kind][0]
    if len(operands) != wanted and (wanted is not None or not operands):
        raise InputError(f"{kind} cannot have {len(operands)} inputs")
    return gate[1], kind, operands
