"""Finds the reader of a file by the file's content."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from importlib import import_module
from itertools import chain
from typing import Protocol, cast

from cofactor.common.deadline import Deadline
from cofactor.common.errors import InputError
from cofactor.common.formula import Formula

from .limits import MAX_BYTES
from .problem import Problem
from .source import File, Source, Text

READERS = {
    "dimacs": "dimacs",
    "aiger": "models.aiger",
    "uvl": "models.uvl",
    "xml": "models.featureide",
    "opb": "models.opb",
    "bench": "models.bench",
    "bnet": "models.bnet",
    "nnf": "models.nnf",
}
"""By format, the module that is its `Reader`. Each is imported only when its turn comes."""
_OTHER_NAMES = {"cnf": "dimacs", "aag": "aiger", "aig": "aiger", "featureide": "xml"}


class Reader(Protocol):
    def recognises(self, head: bytes) -> bool:
        """Whether a text that begins like this is of the reader's format."""

    def read(self, text: Text, problem: Problem) -> Formula:
        """Raises InputError, with the file and line, for all that it does not understand."""


def read(file: File, problem: Problem, deadline: Deadline) -> Formula:
    """The formula in a file, or on stdin for "-"."""
    with opened(file, problem, deadline) as (reader, text):
        return reader.read(text, problem)


@contextmanager
def opened(file: File, problem: Problem, deadline: Deadline) -> Iterator[tuple[Reader, Text]]:
    source = Source(file, MAX_BYTES, deadline)
    with closing(source.pieces()) as pieces:
        head = next(pieces)
        text = Text(source.name, source.path, chain([head], pieces), deadline)
        wanted = problem.get("input_format")
        yield _reader_of(head, source.name) if wanted is None else _reader(wanted), text


def _reader_of(head: bytes, file: str) -> Reader:
    """What none recognises is taken for DIMACS, whose reader says best what is wrong with it.

    The file's ending only says which is asked first, so that the others need not be imported.
    """
    ending = file.rpartition(".")[2]
    formats = sorted(READERS, key=lambda name: name != _OTHER_NAMES.get(ending, ending))
    return next((one for one in map(_reader, formats) if one.recognises(head)), _reader("dimacs"))


def _reader(name: str) -> Reader:
    if (module := READERS.get(_OTHER_NAMES.get(str(name), str(name)))) is None:
        raise InputError(f"{name!r} is no input format: give one of {', '.join(READERS)}")
    return cast(Reader, import_module(f".{module}", __package__))
