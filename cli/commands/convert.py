from cofactor.api import ask
from cofactor.cli.asking import asking
from cofactor.cli.options import InputOptions, OutputPath, Place, Redis, Search, Source, Timeout


def convert(
    source: Source,
    inputs: InputOptions,
    output: OutputPath = None,
    timeout: Timeout = None,
    redis: Redis = None,
) -> None:
    """Write the source as DIMACS CNF, with its names and the same count.

    Example: cofactor convert model.uvl -o model.cnf
    """
    with asking(source, inputs, Search(timeout=timeout), Place(redis), output) as asked:
        for piece in ask.convert(asked.question):
            asked.sink.write(piece.encode())
