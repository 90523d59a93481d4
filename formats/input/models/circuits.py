"""What is asked of a circuit, whichever format it was written in."""

import warnings
from collections.abc import Iterable, Mapping, Sequence
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple, TypeVar

from cofactor.common.errors import InputWarning
from cofactor.formats.input.problem import Problem

from .lines import error_at, quoted
from .model import Model

Wire = TypeVar("Wire", int, str)


class Port(NamedTuple):
    """An output, or the next state of a latch."""

    name: str
    literal: int
    line: int


def connect(
    model: Model, outputs: Sequence[Port], states: Sequence[Port], file: str, problem: Problem
) -> None:
    """Every output is true, or else it becomes a variable, and so does each next state."""
    if not problem.get("free_outputs"):
        for name, literal, line in outputs:
            model.require((literal,), file, line, f"the output {name} is true")
        if len(outputs) > 1:
            message = f"{file}: all {len(outputs)} outputs must be true at once. "
            message += "To ask about them one by one, use --free-outputs and --assume."
            warnings.warn(message, InputWarning, stacklevel=2)
        return
    following = (Port(f"{name}_next", literal, line) for name, literal, line in states)
    for name, literal, line in (*outputs, *following):
        if model.names.get(literal) != name:  # Else an input is also an output.
            variable = model.variable(name)
            model.require((model.same(variable, literal),), file, line, f"the logic of {name}")


def bottom_up(
    inputs: Mapping[Wire, Iterable[Wire]], lines: Mapping[Wire, int], file: str
) -> list[Wire]:
    """The gates, each after those that feed it."""
    try:
        return [wire for wire in TopologicalSorter(inputs).static_order() if wire in inputs]
    except CycleError as error:
        wire = error.args[1][0]
        cause = f"{quoted(str(wire))} depends on itself, with no latch between"
        raise error_at(file, lines[wire], cause) from None
