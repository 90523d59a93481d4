"""Large input is read; input past a limit is refused without allocating for it."""

import bz2
import gzip
import lzma
import tracemalloc
from functools import partial

import pytest

from cofactor.common.errors import InputError
from cofactor.formats.input import readers, source
from cofactor.formats.input.limits import MAX_BYTES, MAX_VARIABLES
from cofactor.formats.input.load import load
from support.oracle import formula_of

PACKINGS = {"gzip": gzip.compress, "xz": partial(lzma.compress, preset=0), "bzip2": bz2.compress}
BLOCK = b"1" + b" " * 13 + b"0\n"


def test_the_most_variables(read):
    assert MAX_VARIABLES >= 10_000_000
    formula = read(f"p cnf {MAX_VARIABLES} 1\n-{MAX_VARIABLES} 0")
    assert formula == formula_of(MAX_VARIABLES, [[-MAX_VARIABLES]])


@pytest.mark.parametrize("number", [MAX_VARIABLES + 1, 2**31, 2**32 + 1, 2**64 + 1, 10**50])
@pytest.mark.parametrize("text", ["p cnf {} 0", "p cnf 1 1\n-{} 0", "p cnf 1 0\nc p show {} 0"])
def test_too_many_variables(read, text, number):
    with pytest.raises(InputError, match=f"{number} is over the limit of 10,000,000 variables"):
        read(text.format(number), lenient=True)


def test_a_huge_clause_count_reserves_nothing(read):
    with pytest.raises(InputError, match="ends after 1 of 999999999999"):
        read("p cnf 1 999999999999\n1 0")


def test_a_file_past_the_limit_is_refused_by_its_size(tmp_path):
    path = tmp_path / "sparse.cnf"
    with path.open("wb") as file:
        file.truncate(MAX_BYTES + 1)
    with pytest.raises(InputError, match="over the limit of 1 GiB"):
        load(path)


@pytest.mark.parametrize("name", PACKINGS)
def test_a_bomb_is_refused_before_its_clauses_are_kept(read, monkeypatch, name):
    monkeypatch.setattr(readers, "MAX_BYTES", 48 << 20)
    pack = PACKINGS[name]
    bomb = pack(b"p cnf 1 1\n") + pack(b"1 0\n" * (1 << 16)) * 20_000
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match="over the limit"):
            read(bomb)
        assert tracemalloc.get_traced_memory()[1] < 48 << 20  # its literals would take twice this
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("name", PACKINGS)
def test_a_well_packed_file_is_read_on_after_it_was_measured(read, name):
    pack, times = PACKINGS[name], 2 * source.SUSPECT_BYTES >> 20
    clauses = times << 16
    data = pack(b"p cnf 2 %d\n" % (clauses + 1)) + pack(BLOCK * (1 << 16)) * times + pack(b"-2 0")
    assert read(data).literals.tolist() == [1, 0] * clauses + [-2, 0]


def test_a_long_chain_and_a_long_clause_in_utf16(read):
    clauses = [[-v, v + 1] for v in range(1, 50_001)] + [list(range(1, 3001))]
    text = "p cnf 50001 50001\r\n" + "".join(" ".join(map(str, c)) + " 0\r\n" for c in clauses)
    assert read(text.encode("utf-16")) == formula_of(50_001, clauses)
