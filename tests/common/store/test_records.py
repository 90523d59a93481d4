"""Stored records: they come back as they were, or are refused."""

import random
from dataclasses import replace

import msgpack
import pytest

from cofactor.common.errors import JobError
from cofactor.common.store import records
from cofactor.common.tasks import Fragment, Options
from support.oracle import formula_of

LEAVES = random.Random(1).randbytes(2 * records.CHUNK_BYTES + 5)
FRAGMENT = Fragment("a" * 32, "b" * 16, 2, 9, 8, b"nodes", LEAVES, b"tally", ("c" * 32,))


@pytest.mark.parametrize("projection", [None, (), (1, 3)])
def test_a_formula_comes_back(projection):
    formula = replace(formula_of(4, [[1, -2], [], [-4]], projection), names={1: "Tür", 4: "=1+1"})
    assert records.unpack_formula(records.pack_formula(formula)) == formula


def test_options_come_back():
    options = Options("reference", "clause", 3, 2**62, 1 << 40, count_only=True)
    assert records.unpack_options(records.pack_options(options)) == options


def test_a_fragment_comes_back_from_chunks_in_any_order():
    entry, nodes, chunks = records.pack_fragment(FRAGMENT)
    assert len(chunks) == 3
    assert records.unpack_fragment(records.unpack_entry(entry), nodes, chunks[::-1]) == FRAGMENT


def test_a_part_that_is_missing_or_another_fragments_is_an_error():
    entry, nodes, chunks = records.pack_fragment(FRAGMENT)
    _, other_nodes, other_chunks = records.pack_fragment(replace(FRAGMENT, session="d" * 16))
    faults = [(None, chunks), (other_nodes, chunks), (nodes, other_chunks), (nodes, [])]
    faults += [(nodes, chunks[:i] + chunks[i + 1 :]) for i in range(3)]
    for parts in faults:
        with pytest.raises(JobError, match="missing or damaged"):
            records.unpack_fragment(records.unpack_entry(entry), *parts)


def test_every_flipped_bit_and_every_cut_is_noticed():
    entry = records.pack_fragment(FRAGMENT)[0]
    for at in range(len(entry)):
        flipped = (entry[:at] + bytes([entry[at] ^ 1 << b]) + entry[at + 1 :] for b in range(8))
        for changed in (entry[:at], *flipped):
            with pytest.raises(JobError):
                records.unpack_entry(changed)


def test_an_unknown_version_is_refused_by_name():
    with pytest.raises(
        JobError, match=rf"plan record has format version 7.*up to {records.VERSION}"
    ):
        records.unpack_bytes("plan", msgpack.packb(["plan", 7, "any", "shape", "at all"]))
