"""The output formats: how each spells a solution, a variable's name and a count."""

import math
import re
from importlib.util import find_spec
from typing import Literal, NamedTuple

from cofactor.common.errors import InputError
from cofactor.common.formula import Formula
from cofactor.common.numbers import decimal
from cofactor.formats.input.labels import column_name, labels_of
from cofactor.kernel.graph import Columns, Patcher, Style

FormatName = Literal["dimacs", "bits", "csv", "jsonl", "packed", "parquet"]


class Format(NamedTuple):
    name: FormatName = "dimacs"
    cubes: bool = False
    names: bool = False
    extend: bool = False

    def check(self) -> None:
        if self.extend and self.cubes:
            raise InputError("--extend writes whole solutions, and --cubes partial ones: give one")
        if self.name == "packed" and self.cubes:
            raise InputError("packed has no way to leave a variable open: use --format bits")
        if self.name == "parquet" and not (find_spec("pyarrow") and find_spec("numpy")):
            raise InputError("parquet needs an extra: pip install 'cofactor-sat[parquet]'")

    def column_names(self, formula: Formula) -> list[str]:
        labels = labels_of(formula) if self.names else {}
        return [column_name(labels[v]) if v in labels else str(v) for v in formula.shown]

    def header(self, formula: Formula) -> bytes:
        if self.name != "csv":
            return b""
        return f"{','.join(map(_csv_quoted, self.column_names(formula)))}\n".encode()

    def patcher(self, formula: Formula, *, vector: bool = True) -> Patcher:
        if self.name == "parquet":  # Its writer turns these into columns.
            return self._replace(name="bits" if self.cubes else "packed").patcher(formula)
        columns = columns_of(formula)
        if self.name == "packed":
            return Patcher.packed(columns)
        if self.cubes:
            return Patcher.cubes(self._style(formula), columns)
        return Patcher.lines(self._style(formula), columns, vector)

    def _style(self, formula: Formula) -> Style:
        # A space in place of the minus keeps every line of solutions the same length.
        pad = "" if self.cubes else " "
        labels = labels_of(formula) if self.names else {}
        if self.name == "bits":
            return Style("", "", "\n", ("0", "1", "-"), {})
        if self.name == "csv":
            empty = '""' if len(formula.shown) == 1 else ""  # Readers skip a blank line.
            return Style("", ",", "\n", ("0", "1", empty), {})
        if self.name == "dimacs":
            words = {variable: dimacs_word(label) for variable, label in labels.items()}
            return Style("v", "", " 0\n", (" -{}", f" {pad}{{}}", None), words)
        if self.names:
            keys = {variable: json_text(label)[1:-1] for variable, label in labels.items()}
            return Style("{", ",", "}\n", ('"{}":false', f'"{{}}":{pad}true', None), keys)
        return Style("[", ",", "]\n", ("-{}", f"{pad}{{}}", None), {})


def columns_of(formula: Formula) -> Columns:
    return Columns(formula.variables, formula.projection)


def dimacs_word(name: str) -> str:
    """One token, which no one can take for two or for a negation."""
    return name if name.isprintable() and re.fullmatch(r'[^-" ][^" ]*', name) else json_text(name)


def dimacs_line(row: list[int], labels: dict[int, str]) -> str:
    words = ("-" * (x < 0) + dimacs_word(labels.get(abs(x), str(abs(x)))) for x in row)
    return " ".join(["v", *words, "0"])


def json_text(name: str) -> str:
    import json

    return json.dumps(name, ensure_ascii=not name.isprintable())


def csv_text(name: str) -> str:
    return _csv_quoted(column_name(name))


def _csv_quoted(text: str) -> str:
    return '"{}"'.format(text.replace('"', '""')) if re.search(r'[",; ]', text) else text


def verdict(count: int, complete: bool) -> str:
    return "s SATISFIABLE" if count else "s UNSATISFIABLE" if complete else "s UNKNOWN"


def exact_line(count: int) -> str:
    return f"c s exact arb int {decimal(count)}"


def competition_lines(formula: Formula, count: int, complete: bool) -> list[str]:
    """The output of the Model Counting Competition."""
    lines = [verdict(count, complete), f"c s type {'mc' if formula.projection is None else 'pmc'}"]
    if complete:
        estimate = f"{math.log10(count):.15g}" if count else "-inf"
        lines += [f"c s log10-estimate {estimate}", exact_line(count)]
    return lines
