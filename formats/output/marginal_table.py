"""The marginals as text: a table for people, or CSV or JSON lines for programs."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Literal

from cofactor.common.numbers import decimal
from cofactor.common.text import printable

from .formats import csv_text, json_text

if TYPE_CHECKING:
    from cofactor.common.weights.interval import Interval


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


def probability_lines(
    shares: Mapping[int, "Interval"],
    digits: int | None,
    names: Mapping[int, str],
    format: Literal["table", "csv", "jsonl"],
) -> Iterator[str]:
    """Under weights. "Always" is of the solutions that weigh more than 0."""
    texts = {variable: share.text(digits) for variable, share in shares.items()}
    left = max(len("variable"), len(str(max(shares, default=0))))
    middle = max(map(len, ["probability", *texts.values()]))
    if format == "csv":
        yield "variable,name,probability,always"
    elif format == "table":
        heads = f"{'variable':>{left}}  {'probability':{middle}}"
        yield f"{heads}  {'':12}  name" if names else heads.rstrip()

    for variable, text in texts.items():
        name, share = names.get(variable), shares[variable]
        always = "true" if share.is_exactly(1) else "false" if share.is_exactly(0) else ""
        if format == "csv":
            yield f"{variable},{csv_text(name or '')},{text},{always}"
        elif format == "jsonl":
            yield (
                f'{{"variable":{variable},"name":{json_text(name) if name else "null"},'
                f'"probability":"{text}","always":{always or "null"}}}'
            )
        else:
            mark = f"always {always}" if always else ""
            yield f"{variable:{left}}  {text:{middle}}  {mark:12}  {printable(name or '')}".rstrip()
