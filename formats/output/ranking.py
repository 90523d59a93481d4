"""The best solutions as text, each with its weight or its cost."""

from collections.abc import Iterable, Iterator
from typing import Literal

from cofactor.common.formula import Formula
from cofactor.formats.input.labels import labels_of

from .formats import Format, dimacs_word, json_text


def lines(
    formula: Formula,
    ranked: Iterable[tuple[list[int], str]],
    noun: str,
    format: Literal["dimacs", "bits", "csv", "jsonl"],
    names: bool,
) -> Iterator[str]:
    labels = labels_of(formula) if names else {}
    words = {variable: dimacs_word(label) for variable, label in labels.items()}
    if format == "csv":
        yield f"{noun},{Format('csv', names=names).header(formula).decode()}".rstrip(",\n")
    for solution, value in ranked:
        bits = ["01"[literal > 0] for literal in solution]
        if format == "csv":
            yield ",".join([value, *bits])
        elif format == "bits":
            yield f"{''.join(bits)} {value}"
        elif format == "dimacs":
            yield f"c {noun} {value}"
            yield " ".join(
                ["v", *(f"{' -'[x < 0]}{words.get(abs(x), abs(x))}" for x in solution), "0"]
            )
        else:
            # The value is a string, as a count is: most readers would round a number.
            yield f'{{"{noun}":"{value}","solution":{_json(solution, labels, names)}}}'


def _json(solution: list[int], labels: dict[int, str], names: bool) -> str:
    if not names:
        return f"[{','.join(map(str, solution))}]"
    keys = (json_text(labels.get(abs(x), str(abs(x)))) for x in solution)
    cells = (f"{key}:{str(x > 0).lower()}" for key, x in zip(keys, solution, strict=True))
    return f"{{{','.join(cells)}}}"
