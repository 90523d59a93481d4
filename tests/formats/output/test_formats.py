"""Every format, read back by an ordinary reader of it."""

import csv
import json
import random
import sys
from dataclasses import replace

import numpy as np
import pytest

from cofactor.common.numbers import brief, decimal
from cofactor.formats.output.formats import Format
from support.graphs import AND, Node, found_in, fragments_of, link, random_job
from support.oracle import formula_of


def written(format, formula, dag, most=10**9, **more):
    patcher, rows, out = format.patcher(formula, **more), dag.rows(), [format.header(formula)]
    while (block := patcher.fill(rows, most))[1]:
        out.append(bytes(block[0]))
    return b"".join(out)


def read(name, data, shown):
    def literals(cells):
        return [v if c == "1" else -v for v, c in zip(shown, cells, strict=True) if c in ("0", "1")]

    if name == "packed":
        table = np.frombuffer(data, np.uint8).reshape(-1, (len(shown) + 7) // 8)
        bits = np.unpackbits(table, axis=1)
        assert not bits[:, len(shown) :].any()
        return [literals(map(str, row[: len(shown)])) for row in bits.tolist()]
    lines = data.decode().splitlines()
    if name == "dimacs":
        assert all(line.startswith("v ") and line.endswith(" 0") for line in lines)
        return [list(map(int, line.split()[1:-1])) for line in lines]
    if name == "csv":
        header, *rows = csv.reader(lines)
        assert header == list(map(str, shown))
        return list(map(literals, rows))
    return list(map(literals if name == "bits" else json.loads, lines))


@pytest.fixture(scope="module")
def answers():
    return [link(*random_job(seed, holes=0)[:2]) for seed in range(2000, 2040)]


@pytest.mark.parametrize("name", ["dimacs", "bits", "csv", "jsonl", "packed"])
def test_solutions_and_cubes_read_back(name, answers):
    for answer in answers:
        formula, dag, found = answer.formula, answer.segments()[0], found_in(answer)
        if name == "packed" and not formula.shown:
            assert written(Format(name), formula, dag) == b""
            continue
        data = written(Format(name), formula, dag)
        assert read(name, data, formula.shown) == list(found)
        # Small blocks are reused often, and each time only in part.
        assert written(Format(name), formula, dag, most=37) == data
        assert written(Format(name), formula, dag, vector=False) == data
        if name != "packed":
            cubes = written(Format(name, cubes=True), formula, dag.cubes())
            assert read(name, cubes, formula.shown) == list(found.cubes())


NAMES = ["plain", "two words", "=1+1", 'a "b", c', "-minus", "\x1b[2Jé", "{}", "x", "x", "3"]


def named(format):
    formula = replace(formula_of(11, []), names=dict(enumerate(NAMES, 1)))
    root = Node(AND, [], [1, -2, 3, -4, -5, 6, 7, 8, -9, 10], [11])
    dag = link(formula, fragments_of(root, random.Random(0))).segments()[0]
    data = written(Format(format, names=True), formula, dag)
    assert written(Format(format, names=True), formula, dag, vector=False) == data
    return data.decode().splitlines()


def test_a_name_stays_text_in_csv():
    header, *rows = csv.reader(named("csv"))
    assert header == [
        *("plain", "two words", "'=1+1", 'a "b", c', "'-minus", "\\x1b[2Jé", "{}"),
        *("x#8", "x#9", "3#10", "11"),
    ]
    assert ["".join(row) for row in rows] == ["10100111010", "10100111011"]


def test_a_name_is_a_key_in_json():
    lines = named("jsonl")
    assert all(line.isprintable() for line in lines)
    keys = [*NAMES[:7], "x#8", "x#9", "3#10", "11"]
    assert json.loads(lines[1]) == {k: b == "1" for k, b in zip(keys, "10100111011", strict=True)}


def test_a_name_is_one_token_in_dimacs():
    assert named("dimacs")[0] == (
        r'v  plain -"two words"  =1+1 -"a \"b\", c" -"-minus"  "\u001b[2J\u00e9"  {}'
        "  x#8 -x#9  3#10 -11 0"
    )


def test_counts_of_any_length_leave_the_interpreter_alone():
    limit = sys.get_int_max_str_digits()
    assert decimal(10**20_000 - 1) == "9" * 20_000
    assert decimal(7 * 10**5000 + 42) == f"7{42:05000}"
    assert [decimal(n) for n in (0, 2**64, 3**2000)] == [str(n) for n in (0, 2**64, 3**2000)]
    assert sys.get_int_max_str_digits() == limit


def test_a_brief_count_is_never_rounded_up():
    counts = [1234, 10**12, 10**30 - 1, 2**20_000]
    assert list(map(brief, counts)) == ["1,234", "1.00e12", "9.99e29", "3.98e6020"]
