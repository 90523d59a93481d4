"""Reads an and-inverter graph in Biere's AIGER format, as text or binary.

A wire is twice a variable's number, plus 1 if it is inverted. Wire 0 is false.
"""

import re
from collections.abc import Iterable
from operator import gt

from cofactor.common.errors import InputError
from cofactor.common.formula import Formula
from cofactor.formats.input.limits import MAX_VARIABLES
from cofactor.formats.input.problem import Problem
from cofactor.formats.input.source import Text

from .circuits import Port, bottom_up, connect
from .encoder import formula_of
from .lines import decoded, error_at, quoted
from .model import FALSE, TRUE, Model

GATES_BETWEEN_LOOKS = 1 << 14

_Gates = dict[int, tuple[int, int]]
"""The two wires that feed each."""


def recognises(head: bytes) -> bool:
    return bool(re.match(rb"\s*a[ai]g\s+\d", head))


def read(text: Text, problem: Problem) -> Formula:
    return formula_of(parse(text, problem), text.deadline)


def parse(text: Text, problem: Problem) -> Model:
    return _Reader(text).run(problem)


class _Reader:
    def __init__(self, text: Text) -> None:
        self._file, self._deadline = text.name, text.deadline
        self._data = b"".join(text.pieces)
        self._is_binary = self._data.lstrip().startswith(b"aig")
        if not self._is_binary and b"\r" in self._data:
            self._data = re.sub(rb"\r(?:\r?\n)?", b"\n", self._data)
        self._at = self._line = 0

    def run(self, problem: Problem) -> Model:
        try:
            highest, counts = self._header()
            ports = self._ports(counts)
            first_line = self._line + 1
            first = 2 * (counts["i"] + counts["l"] + 1)
            read = self._binary_gates if self._is_binary else self._text_gates
            wires, lefts, rights = read(first, counts["a"])
            names = self._symbols(counts)
        except InputError as error:
            raise error_at(self._file, self._line, error) from None

        model, literals = Model(), {0: FALSE, 1: TRUE}
        for kind in "il":
            for name, (line, wire, *_) in zip(names[kind], ports[kind], strict=True):
                self._check_new(wire, wire in literals, highest, line)
                literals[wire] = model.variable(name)
                literals[wire + 1] = -literals[wire]
        gates = self._gates(wires, lefts, rights, literals, highest, first_line)
        used = {kind: [(row[0], row[1 + (kind == "l")]) for row in ports[kind]] for kind in "obcl"}
        for line, wire in (use for uses in used.values() for use in uses):
            self._check_known(wire, gates, literals, line)
        kinds = "obcl" if problem.get("free_outputs") else "obc"
        self._build(model, gates, (wire for kind in kinds for _, wire in used[kind]), literals)

        def ports_of(kinds: str) -> list[Port]:
            rows = (row for kind in kinds for row in zip(names[kind], used[kind], strict=True))
            return [Port(name, literals.get(wire, 0), line) for name, (line, wire) in rows]

        for name, literal, line in ports_of("c"):
            model.require((literal,), self._file, line, f"the constraint {name} holds")
        connect(model, ports_of("ob"), ports_of("l"), self._file, problem)
        return model

    def _next_line(self) -> bytes:
        """The next that is not blank, or none at the end."""
        line = b""
        while not line and self._at < len(self._data):
            end = self._data.find(b"\n", self._at) + 1 or len(self._data)
            line, self._at, self._line = self._data[self._at : end].strip(), end, self._line + 1
        self._deadline.check()
        return line

    def _numbers(self, what: str, least: int, most: int) -> list[int]:
        words = (line := self._next_line()).split()
        if not least <= len(words) <= most or not all(w.isdigit() and len(w) < 19 for w in words):
            found = f"not {quoted(decoded(line))}" if line else "but the file ends (cut off?)"
            raise InputError(f"expected {what}, {found}")
        return list(map(int, words))

    def _header(self) -> tuple[int, dict[str, int]]:
        match = re.fullmatch(rb"a[ai]g((?:\s+\d{1,18}){5,9})", self._next_line())
        if not match:
            self._line = max(1, self._line)
            raise InputError("expected the header 'aag M I L O A', or 'aig' in place of 'aag'")
        highest, *numbers = map(int, match[1].split())
        counts = dict(zip("iloabcjf", [*numbers, 0, 0, 0, 0], strict=False))
        if counts["j"] or counts["f"]:
            raise InputError("justice and fairness are about endless runs, and are not read")
        if counts["i"] + counts["l"] > MAX_VARIABLES:
            raise InputError(f"the inputs and latches are over the limit of {MAX_VARIABLES:,}")
        if self._is_binary and highest != counts["i"] + counts["l"] + counts["a"]:
            raise InputError("in a binary file M is I + L + A: correct the header")
        return highest, counts

    def _ports(self, counts: dict[str, int]) -> dict[str, list[list[int]]]:
        """By kind, the line of each and its wires. A binary file leaves out those that it can."""
        ports: dict[str, list[list[int]]] = {kind: [] for kind in "ilobc"}
        for kind, rows in ports.items():
            for index in range(counts[kind]):
                if kind == "i" and self._is_binary:
                    wires = [2 * (index + 1)]
                elif kind == "l" and self._is_binary:
                    wires = [2 * (counts["i"] + index + 1), *self._numbers("a latch", 1, 2)]
                elif kind == "l":
                    wires = self._numbers("a latch and its next state", 2, 3)
                else:
                    wires = self._numbers("an input" if kind == "i" else "an output", 1, 1)
                rows.append([self._line, *wires])
        return ports

    def _text_gates(self, first: int, count: int) -> tuple[list[int], list[int], list[int]]:
        regular = rb"(?:\d{1,18}+ \d{1,18}+ \d{1,18}+\n){%d}+" % min(count, len(self._data))
        if match := re.compile(regular).match(self._data, self._at):
            numbers = list(map(int, match[0].split()))
            self._at, self._line = match.end(), self._line + count
        else:
            numbers = [n for _ in range(count) for n in self._numbers("a gate's three wires", 3, 3)]
        return numbers[::3], numbers[1::3], numbers[2::3]

    def _binary_gates(self, first: int, count: int) -> tuple[list[int], list[int], list[int]]:
        """Each is two differences, in groups of seven bits."""
        differences, value, shift, size = list[int](), 0, 0, 0
        for byte in memoryview(self._data)[self._at :] if count else ():
            size += 1
            if byte >= 128 and shift < 64:
                value, shift = value | (byte - 128) << shift, shift + 7
                continue
            differences.append(value | byte << shift)
            value = shift = 0
            if len(differences) == 2 * count:
                break
            if size % GATES_BETWEEN_LOOKS == 0:
                self._deadline.check()
        self._at += size
        if len(differences) < 2 * count:
            raise InputError(f"the file ends after {len(differences) // 2} of {count} gates")
        wires = list(range(first, first + 2 * count, 2))
        lefts = [wire - step for wire, step in zip(wires, differences[::2], strict=True)]
        return wires, lefts, [a - step for a, step in zip(lefts, differences[1::2], strict=True)]

    def _symbols(self, counts: dict[str, int]) -> dict[str, list[str]]:
        names = {kind: [f"{kind}{i}" for i in range(counts[kind])] for kind in "ilobc"}
        # ABC goes on with binary data right after the `c`.
        while (line := self._next_line().rstrip(b"\x1a")) and not re.match(rb"c(?!\d)", line):
            match = re.fullmatch(r"([ilobc])([0-9]{1,18})\s+(.+)", decoded(line))
            if not match or int(match[2]) >= counts[match[1]]:
                raise InputError(
                    f"expected a name such as 'i0 reset', or 'c', not {quoted(decoded(line))}. "
                    "Do the numbers of the header fit?"
                )
            names[match[1]][int(match[2])] = match[3]
        return names

    def _gates(
        self,
        wires: list[int],
        lefts: list[int],
        rights: list[int],
        literals: dict[int, int],
        highest: int,
        first_line: int,
    ) -> _Gates:
        """Checked, and each after those that feed it."""
        gates = dict(zip(wires, zip(lefts, rights, strict=True), strict=True))
        first = len(literals)
        is_regular = (
            wires == list(range(first, first + 2 * len(wires), 2))
            and max(literals) < first <= 2 * (highest - len(wires) + 1)
            and all(map(gt, wires, lefts))
            and all(map(gt, wires, rights))
            and min(lefts + rights, default=0) >= 0
        )
        if is_regular:
            return gates
        lines: dict[int, int] = {}
        for index, wire in enumerate(wires):
            line = first_line + index * (not self._is_binary)
            self._check_new(wire, wire in literals or wire in lines, highest, line)
            lines[wire] = line
            for feeding in gates[wire]:
                self._check_known(feeding, gates, literals, line)
        below = {wire: (a & ~1, b & ~1) for wire, (a, b) in gates.items()}
        return {wire: gates[wire] for wire in bottom_up(below, lines, self._file)}

    def _check_new(self, wire: int, is_defined: bool, highest: int, line: int) -> None:
        if wire % 2 or not 2 <= wire <= 2 * highest:
            raise error_at(self._file, line, f"{wire} is not an even wire from 2 to {2 * highest}")
        if is_defined:
            raise error_at(self._file, line, f"the wire {wire} is defined twice")

    def _check_known(self, wire: int, gates: _Gates, literals: dict[int, int], line: int) -> None:
        if wire & ~1 not in gates and wire not in literals:
            raise error_at(self._file, line, f"the wire {wire} is no input, latch or gate")

    def _build(
        self, model: Model, gates: _Gates, outputs: Iterable[int], literals: dict[int, int]
    ) -> None:
        """Only the gates that the outputs depend on."""
        cone, stack = set(), [wire & ~1 for wire in outputs]
        while stack:
            if (wire := stack.pop()) in gates and wire not in cone:
                cone.add(wire)
                a, b = gates[wire]
                stack += a & ~1, b & ~1
        for index, wire in enumerate(filter(cone.__contains__, gates)):
            if index % GATES_BETWEEN_LOOKS == 0:
                self._deadline.check()
            a, b = gates[wire]
            literals[wire] = literal = model.all((literals[a], literals[b]))
            literals[wire + 1] = -literal
