"""The marginals as text: a table for people, or CSV or JSON lines for programs."""

from collections.abc import Iterator, Mapping
from typing import Literal

from cofactor.common.numbers import decimal
from cofactor.common.text import printable

from .formats import csv_text, json_text


def lines(
    counts: Mapping[int, int],
    total: int,
    names: Mapping[int, str],
    format: Literal["table", "csv", "jsonl"],
) -> Iterator[str]:
    left = max(len("variable"), len(str(max(counts, default=0))))
    middle = max(len("solutions"), len(decimal(total)))
    if format == "csv":
        yield "variable,name,solutions,share,always"
    elif format == "table":
        heads = f"{'variable':>{left}}  {'solutions':>{middle}}    share"
        yield f"{heads}  {'':12}  name" if names else heads

    for variable, count in counts.items():
        name, digits = names.get(variable), decimal(count)
        share = count / total if total else 0.0
        always = "" if not total or 0 < count < total else "true" if count else "false"
        if format == "csv":
            yield f"{variable},{csv_text(name or '')},{digits},{share},{always}"
        elif format == "jsonl":
            # A count is a string, as in `status --json`: most readers would round a number.
            yield (
                f'{{"variable":{variable},"name":{json_text(name) if name else "null"},'
                f'"solutions":"{digits}","share":{share},"always":{always or "null"}}}'
            )
        else:
            mark = f"always {always}" if always else ""
            figures = f"{variable:{left}}  {digits:>{middle}}  {share:7.2%}"
            yield f"{figures}  {mark:12}  {printable(name or '')}".rstrip()
