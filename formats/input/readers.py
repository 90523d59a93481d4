"""Finds the reader of a file by the file's content."""

from contextlib import closing
from importlib import import_module
from itertools import chain
from typing import Protocol, cast

from cofactor.common.deadline import Deadline
from cofactor.common.formula import Formula

from .limits import MAX_BYTES
from .problem import Problem
from .source import File, Source, Text

READERS = ("dimacs",)
"""The modules of this folder that are a `Reader`. Each is imported only when its turn comes."""


class Reader(Protocol):
    def recognises(self, head: bytes) -> bool:
        """Whether a text that begins like this is of the reader's format."""

    def read(self, text: Text, problem: Problem) -> Formula:
        """Raises InputError, with the file and line, for all that it does not understand."""


def read(file: File, problem: Problem, deadline: Deadline) -> Formula:
    """The formula in a file, or on stdin for "-"."""
    source = Source(file, MAX_BYTES, deadline)
    with closing(source.pieces()) as pieces:
        head = next(pieces)
        text = Text(source.name, source.path, chain([head], pieces), deadline)
        return _reader_of(head).read(text, problem)


def _reader_of(head: bytes) -> Reader:
    """What none recognises is taken for DIMACS, whose reader says best what is wrong with it."""
    return next((one for one in map(_reader, READERS) if one.recognises(head)), _reader("dimacs"))


def _reader(name: str) -> Reader:
    return cast(Reader, import_module(f".{name}", __package__))
