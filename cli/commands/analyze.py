import json
from typing import Annotated

from cofactor.api import analysis
from cofactor.cli.asking import asking
from cofactor.cli.ending import point_to_why, point_to_why_false
from cofactor.cli.options import OUTPUT, InputOptions, OutputPath, Place, Search, Source, option
from cofactor.common.numbers import decimal
from cofactor.formats.input.labels import labels_of
from cofactor.formats.output.formats import dimacs_word

Json = Annotated[bool, option(OUTPUT, "Write one JSON object.", "--json")]


def analyze(
    source: Source,
    inputs: InputOptions,
    search: Search,
    place: Place,
    as_json: Json = False,
    output: OutputPath = None,
) -> None:
    """Print the count, what is always or never true, and the variables that always go together.

    Those are a feature model's core features, dead features and atomic sets.

    Example: cofactor analyze model.uvl --json
    """
    with asking(source, inputs, search, place, output) as asked:
        formula, count, (backbone, groups) = analysis.analyze(asked.question)
        labels = labels_of(formula)
        dead = [-x for x in backbone if x < 0]
        always, never, *sets = (
            [labels.get(v, v) for v in variables]
            for variables in ([x for x in backbone if x > 0], dead, *groups)
        )
        if as_json:
            record = {"count": count, "always": always, "never": never, "atomic_sets": sets}
            lines = [json.dumps(record, ensure_ascii=False)]
        else:
            rows = [("always", always), ("never", never), *(("atomic_set", one) for one in sets)]
            lines = [f"count {decimal(count)}"]
            lines += (" ".join([key, *map(dimacs_word, map(str, row))]) for key, row in rows)
        asked.sink.write("".join(f"{line}\n" for line in lines).encode())
    point_to_why_false(formula, dead) if count else point_to_why()
