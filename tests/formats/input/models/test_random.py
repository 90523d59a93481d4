"""Random models, written out and read back, against direct evaluation on every assignment."""

import gzip
import io
import os
import random
import re

import pytest

import cofactor
from cofactor.common.constraints import encode, sums
from cofactor.common.store import records
from cofactor.formats.input.load import load
from cofactor.formats.input.models import direct, encoder
from cofactor.tools.verify.constraints import plain_clauses
from support import models
from support.oracle import blocking_clauses, formula_of

ROUNDS = int(os.environ.get("MODEL_ROUNDS", 120))

pytestmark = pytest.mark.filterwarnings("ignore::cofactor.InputWarning")
each_format = pytest.mark.parametrize("write", models.WRITERS, ids=lambda write: write.__name__)


def as_bytes(content):
    return content.encode() if isinstance(content, str) else content


@each_format
def test_every_encoding_has_the_model_s_solutions(write, monkeypatch):
    satisfiable = 0
    for seed in range(ROUNDS):
        model = write(rng := random.Random(seed))
        monkeypatch.setattr(direct, "MOST_VARIABLES", rng.choice([0, 3, 16]))
        monkeypatch.setattr(encoder, "LONGEST_REPEATED", rng.choice([0, 8]))
        monkeypatch.setattr(sums, "NODES_PER_ADDER_BIT", rng.choice([0, 16]))
        source, expected = as_bytes(model.content), model.solutions()
        satisfiable += bool(expected)

        formula = load(source, **model.options)
        if write not in (models.cnf_plus, models.nnf):
            assert list(formula.names.values()) == model.names, seed
        assert records.unpack_formula(records.pack_formula(formula)) == formula
        plain = encode(formula)
        assert blocking_clauses(plain) == expected, seed
        with_helpers = formula_of(plain.variables, plain.clauses())
        assert len(blocking_clauses(with_helpers)) == len(expected), seed
        added, last = plain_clauses(formula)
        for_verify = formula_of(last, [*formula.clauses(), *added], formula.shown)
        assert blocking_clauses(for_verify) == expected, seed

        assert cofactor.count(source, workers=1, **model.options) == len(expected), seed
        found = cofactor.solve(source, workers=1, **model.options)
        assert sorted(map(tuple, found)) == sorted(expected), seed
        converted = load(cofactor.convert(source, **model.options))
        assert blocking_clauses(converted) == expected, seed
        assert {**converted.aliases, **converted.names} == formula.names, seed
    assert satisfiable > ROUNDS / 3


@each_format
def test_a_model_is_read_as_people_save_it(write):
    for seed in range(10):
        model = write(random.Random(seed))
        clean = as_bytes(model.content)
        spellings = [gzip.compress(clean)]
        if not clean.startswith(b"aig"):
            text = clean.decode()
            spellings += [text.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "cp1252")]
            spellings += [clean.replace(b"\n", end) for end in (b"\r\n", b"\r", b" \t\n", b"\n\n")]
            spellings += [b"\n \n" + clean + b"\n\n", clean + b"\n\x1a"]
        expected = load(clean, **model.options)
        for spelling in spellings:
            assert load(io.BytesIO(spelling), **model.options) == expected, (seed, spelling)


def damaged(content, rng):
    pieces = re.findall(rb"(?s)\w+|\s+|.", content)
    odd = [b"(", b")", b"{", b'"', b"'", b"/*", b"\0", b"\xff", b"9" * 5000, b"-1", b"0", b"\n"]
    odd += ["\N{SUPERSCRIPT TWO}".encode(), "\N{ARABIC-INDIC DIGIT ONE}".encode(), b".", b"1e999"]
    for _ in range(rng.choice([1, 1, 2, 5])):
        at = rng.randrange(len(pieces) + 1)
        new = rng.choice([[], [rng.choice(odd)], rng.choices(pieces or odd, k=rng.randint(1, 2))])
        pieces[at : at + rng.choice([0, 1, 1, 3, 10**6])] = new
    return b"".join(pieces)


@each_format
def test_a_damaged_model_gives_an_answer_or_a_clear_error(write):
    refused = 0
    for seed in range(5 * ROUNDS):
        model = write(rng := random.Random(seed))
        content, options = as_bytes(model.content), model.options
        if write is models.where:
            text = damaged(options["where"][0].encode(), rng).decode(errors="replace")
            options = {"where": text}
        else:
            content = damaged(content, rng)
        try:
            formula = load(content, **options)
        except cofactor.InputError as error:
            assert re.match(r"<text>:|--where ", str(error)) and "\n" not in str(error), seed
            refused += 1
        else:
            plain = encode(formula)
            assert max(map(abs, plain.literals), default=0) <= plain.variables, seed
    assert ROUNDS < refused < 5 * ROUNDS
