"""A random formula, spelt in a random accepted way, is read as the same formula."""

import bz2
import gzip
import lzma
from dataclasses import replace
from functools import partial

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cofactor.formats.input.dimacs import parse
from cofactor.formats.input.load import load
from support.constraints import with_random_constraints
from support.strategies import formulas

pytestmark = pytest.mark.filterwarnings("error::cofactor.common.errors.InputWarning")

WORDS = st.text(st.characters(categories=["L", "N", "P", "Sm"]), min_size=1, max_size=5)
NAMES = (
    st.lists(WORDS, min_size=1, max_size=3)
    .filter(lambda words: words[-1] != "0")  # That may be a clause in a comment.
    .map(" ".join)
)


def ordered(formula):
    return replace(formula, at_least=sorted(formula.at_least))


def respell(formula, rng):
    def blank():
        return rng.choice([" ", " ", "\t", "  ", " \t "])

    def line(*words):
        return rng.choice(["", blank()]) + blank().join(map(str, words)) + rng.choice(["", blank()])

    comments = [rng.choice(["c", "c 0", "comment 1 0", "C p cnf 9 9", "c é %"]) for _ in range(3)]
    for variable, name in formula.names.items():
        form = rng.choice(["{}$ {}", "{} ${}"]) if variable in formula.helpers else "{} {}"
        comments.append(line("c", form.format(variable, name)))
    tokens, kind = list(formula.literals), rng.choice(["cnf", "CNF", "knf", "cnf+", "CNF+"])
    for xor in formula.xors:
        first, *rest = *xor, 0
        tokens += [*rng.choice([[f"x{first}"], ["x", first], ["X", first]]), *rest]
    for literals, bound in formula.at_least:
        spellings = [["k", bound, *literals, 0]]
        if literals:
            spellings.append(
                [*literals, rng.choice([f">= {bound}", f">={bound}", f">= {bound} 0"])]
            )
            spellings.append([*(-x for x in literals), "<=", len(literals) - bound])
        tokens += rng.choice(spellings)
    size = formula.literals.count(0) + len(formula.at_least) + rng.choice([0, len(formula.xors)])
    fifth = rng.choice([[], [7], ["c", "a remark"]])
    if formula.projection is not None and rng.random() < 0.3:
        kind, fifth = "pcnf", [len(formula.projection)]
        tokens = ["vp", *formula.projection, 0, *tokens]
    elif formula.projection is not None:
        shown = [*formula.projection, *formula.projection[:1]]
        rng.shuffle(shown)
        cut = rng.randint(0, len(shown))
        for part in (shown[:cut], shown[cut:]):
            start = rng.choice([["c", "p", "show"], ["c", "ind"]])
            comments.append(line(*start, *part, *rng.choice([[], [0]])))

    lines = [line(rng.choice("pP"), kind, formula.variables, size, *fifth)]
    while tokens:
        size = rng.randint(0, 5)
        lines.append(line(*tokens[:size], *rng.choice([[], [], ["c", "no 1 0"]])))
        del tokens[:size]
    for comment in comments:
        lines.insert(rng.randint(0, len(lines)), comment)
    lines += rng.choice([[], [""], ["%", "0", ""], ["\x1a"]])
    return rng.choice(["\n", "\r\n", "\r"]).join(lines)


@settings(max_examples=400, derandomize=True, deadline=None, database=None)
@given(formulas(), st.lists(NAMES, max_size=4), st.randoms(use_true_random=True))
def test_every_spelling_gives_the_same_formula(tmp_path_factory, formula, names, rng):
    if formula.variables > 1 and len(names) == 1:
        names = [names[0].split()[0] + "_"]  # Several words would be prose.
    formula = replace(formula, names=dict(enumerate(names[: formula.variables], 1)))
    formula = replace(formula, helpers=tuple(v for v in formula.names if rng.random() < 0.5))
    formula = with_random_constraints(formula, rng)
    text = respell(formula, rng)

    data = text.encode()
    assert ordered(parse((data[i : i + 1] for i in range(len(data))), "bytes")) == ordered(formula)

    encoding = rng.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
    pack = rng.choice([bytes, gzip.compress, bz2.compress, partial(lzma.compress, preset=0)])
    path = tmp_path_factory.getbasetemp() / "respelt"
    path.write_bytes(pack(text.encode(encoding)))
    assert ordered(load(path)) == ordered(formula)
