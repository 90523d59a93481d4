"""Each row of the table in docs/input.md."""

import bz2
import gzip
import io
import lzma
import os
import subprocess
import sys
import tarfile
import zipfile

import pytest

from cofactor.common.errors import InputError, InputWarning
from cofactor.formats.input.load import load
from support.oracle import brute_force, formula_of

pytestmark = pytest.mark.filterwarnings("error::cofactor.common.errors.InputWarning")

CLEAN = "p cnf 3 2\n1 2 0\n-1 3 0\n"
FORMULA = formula_of(3, [[1, 2], [-1, 3]])
PACKINGS = {"gzip": gzip.compress, "xz": lzma.compress, "bzip2": bz2.compress}
READ_STDIN = [
    sys.executable,
    "-c",
    "from cofactor.formats.input.load import load; print(list(load('-').clauses()))",
]

SAME = {
    "clause across lines": "p cnf 3 2\n1\n2\n0\n-1\n3 0\n",
    "clauses on one line": "p cnf 3 2\n1 2 0 -1 3 0\n",
    "all on one line": "p cnf 3 2 1 2 0 -1 3 0",
    "header across lines": "p cnf\n3\nc why not\n2\n1 2 0\n-1 3 0\n",
    "comments anywhere": "c\ncomment\n p cnf 3 2 c one\n1\n  c 0\n2 0 c 3 0\n-1 3 0\nc",
    "comment in a code page": "c Größe 大\n".encode("shift_jis", "replace") + CLEAN.encode(),
    "comment with any bytes": b"c \xff\xfe\0\x1a\x85 1 0\n" + CLEAN.encode(),
    "long comment": "c " + "x 1 0 " * 500_000 + "\n" + CLEAN,
    "prose like a projection": "c ind is short for independent\nc p showing\n" + CLEAN,
    "prose like a name": "c 3 variables, 2 clauses\nc 2026-01-01 made\nc 9 of them\n" + CLEAN,
    "clause in a comment": CLEAN + "c 1 -2 0\n",
    "tabs and blank lines": "\n\np\tcnf\t3\t2\n\n\t1\t2\t0 \n\f\n-1 3 0\n\n",
    "plus signs and zeros": "p cnf 03 2\n+1 02 0\n-1 +3 0\n",
    "no last newline": CLEAN.rstrip(),
    "CRLF": ("c x\n" + CLEAN).replace("\n", "\r\n"),
    "CR": ("c x\n" + CLEAN).replace("\n", "\r"),
    "upper case": "C x\n" + CLEAN.upper(),
    "header twice": "p cnf 3 2\nc from another tool\n" + CLEAN,
    "fifth field": CLEAN.replace("3 2\n", "3 2 3\n"),
    "Ctrl-Z": CLEAN + "\x1a",
    "Ctrl-Z after the 0": CLEAN.rstrip() + "\x1a\x1a\r\n",
    "SATLIB": CLEAN + "%\n0\n\n",
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be")},
    "utf-16-be with a mark": ("\ufeff" + CLEAN).encode("utf-16-be"),
    "utf-32": CLEAN.encode("utf-32"),
    **{name: pack(CLEAN.encode()) for name, pack in PACKINGS.items()},
    **{
        f"{name} in two parts": pack(CLEAN[:13].encode()) + pack(CLEAN[13:].encode())
        for name, pack in PACKINGS.items()
    },
    "lzma": lzma.compress(CLEAN.encode(), lzma.FORMAT_ALONE),
    "packed utf-16": gzip.compress(CLEAN.encode("utf-16")),
}


@pytest.mark.parametrize("form", SAME)
def test_same_as_a_clean_file(read, form):
    assert read(SAME[form]) == FORMULA


@pytest.mark.parametrize("pack", [bytes, *PACKINGS.values()], ids=["plain", *PACKINGS])
def test_through_a_pipe(pack):
    output = subprocess.check_output(READ_STDIN, input=pack(CLEAN.encode()))
    assert output == b"[[1, 2], [-1, 3]]\n"


def test_typed_into_a_terminal_with_one_ctrl_d():
    keyboard, terminal = os.openpty()
    os.write(keyboard, CLEAN.encode() + b"\x04")
    output = subprocess.check_output(READ_STDIN, stdin=terminal, timeout=60)
    os.close(keyboard)
    os.close(terminal)
    assert output == b"[[1, 2], [-1, 3]]\n"


@pytest.mark.parametrize(
    ("text", "solutions"),
    [
        ("p cnf 1 1\n1 1 0", {(1,)}),
        ("p cnf 1 1\n1 -1 0", {(1,), (-1,)}),
        ("p cnf 1 1\n0", set()),
        ("p cnf 0 0", {()}),
        ("p cnf 2 1\n1 0", {(1, 2), (1, -2)}),
    ],
)
def test_logical_meaning(read, text, solutions):
    assert brute_force(read(text)) == solutions


@pytest.mark.parametrize(
    ("text", "projection"),
    [
        (CLEAN, None),
        ("c p show 3 1 0\n" + CLEAN, (1, 3)),
        (CLEAN + "c ind 2 0", (2,)),
        ("c ind 3 3\n" + CLEAN + "c p show 1\nc p show 3 0 the last\n", (1, 3)),
        ("c p show 0\n" + CLEAN, ()),
        ("c p show\n" + CLEAN, ()),
        ("c\tp\tshow\t2\r" + CLEAN, (2,)),
        ("c" + " " * 9000 + "p" + " " * 9000 + "show 2\n" + CLEAN, (2,)),
        ("c p show " + "1 " * 9000 + "3 0\n" + CLEAN, (1, 3)),
    ],
    ids=range(9),
)
def test_projection(read, text, projection):
    assert read(text).projection == projection


def test_names(read):
    lines = "c 1 Dark  mode \nc 2$ =1+1\nc 3 $Größe\nc 4 beyond the header\n"
    names = {1: "Dark  mode", 2: "=1+1", 3: "Größe"}
    for encoding in ("utf-8", "utf-16", "cp1252"):
        formula = read((lines + CLEAN).encode(encoding))
        assert (formula.names, formula.literals) == (names, FORMULA.literals)


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (CLEAN.replace("3 2", "3 1"), "3: read 2 clauses, though the header declares 1"),
        (CLEAN[:-3], "3: the last clause has no closing 0"),
        (CLEAN + "c MUST MULTIPLY BY 1+3i", "4: counts are not multiplied"),
        ("c t pmc\n" + CLEAN, "1: 'c t pmc' has no 'c p show'"),
        (CLEAN + "%\n0\n1 0", "6: ignored the text after '%'"),
    ],
)
def test_read_whole_with_a_warning(read, text, warning):
    with pytest.warns(InputWarning, match=f"f.cnf:{warning}") as caught:
        assert read(text) == FORMULA
    assert len(caught) == 1


def test_a_stray_last_0_is_pointed_out(read):
    with pytest.warns(InputWarning, match="the last is a bare 0"):
        assert brute_force(read(CLEAN + "0\n")) == set()


@pytest.mark.parametrize(
    ("text", "error"),
    [
        (CLEAN.replace("3 2", "3 5"), "3: the input ends after 2 of 5"),
        (CLEAN.replace("3 2", "3 5")[:-3], "3: the input ends after 2 of 5"),
        (CLEAN.replace("3 2", "3 1")[:-3], "3: the last clause has no closing 0"),
        (CLEAN.replace("3 2", "2 2"), "3: variable 3 is above the 2"),
        (CLEAN.removeprefix("p cnf 3 2"), "2: expected the header"),
    ],
)
def test_refused_unless_lenient(read, text, error):
    with pytest.raises(InputError, match=f"f.cnf:{error}.*--lenient"):
        read(text)
    with pytest.warns(InputWarning):
        assert read(text, lenient=True) == FORMULA


def test_a_shown_variable_above_the_header(read):
    text = CLEAN + "c p show 1 4 0"
    with pytest.raises(InputError, match=r"f.cnf:4: the variables go up to 4.*--lenient"):
        read(text)
    with pytest.warns(InputWarning):
        assert read(text, lenient=True) == formula_of(4, FORMULA.clauses(), [1, 4])


@pytest.mark.parametrize("lenient", [False, True])
@pytest.mark.parametrize(
    ("text", "error"),
    [
        ("p cnf 3 2\n1 2\nx3 0", "3: an 'x', 'k', 'w' or 'vp' stands inside a clause"),
        ("p cnf 3 1\nx1 x2 0", "2: an 'x', 'k', 'w' or 'vp' stands inside a clause"),
        ("p cnf+ 3 1\n1 2 3 0 <= 1", "2: a bound must follow the literals at once"),
        ("p cnf+ 3 1\n1 2 3 <= 1.5", "2: expected a whole number as the bound.* '1.5'"),
        ("p cnf+ 3 1\n1 2 3 >=", "2: expected a whole number as the bound.* the end"),
        ("p cnf+ 3 1\n1 2 3 < 1", "2: this is a comparison"),
        ("p cnf+ 2 1\nw 2*1 3 <= 3", "2: expected a term or a bound.* '3'"),
        ("p cnf+ 2 1\nw 2*1 3*2", "2: expected a whole number as the bound"),
        (f"p cnf+ 1 1\nw {10**18}*1 <= 3", "2: expected a term or a bound"),
        ("p knf 3 1\nk two 1 2 3 0", "2: expected a whole number as the bound"),
        ("p knf 3 1\ng 2 1 2 3 0", "2: this is a guarded constraint"),
        ("p pcnf 3 0 1\nvp -1 0", "2: expected a variable's number .* '-1'"),
        ("p wcnf 3 1 9\n9 1 0", "1: this is WCNF"),
        ("c new style\nh 1 2 0", "2: this is WCNF"),
        ("p inccnf\n1 0\na 1 0", "1: this is iCNF"),
        ("p cnf 2 1\ne 1 2 0\n1 0", "2: this is QDIMACS"),
        ("<!DOCTYPE html>", "1: this is XML or HTML"),
        ("s SATISFIABLE\nv 1 0", "1: this is a solver's output"),
        (b"\x7fELF\x02\x01\x01\0", "1: this is binary data"),
        ("", "1: holds no formula"),
        ("c nothing else\n", "1: holds no formula"),
        ("p cnf 3", "1: expected the header .* the end of the input"),
        ("p cnf -3 2", "1: expected the header .* '-3'"),
        (CLEAN + CLEAN, "4: a header stands after"),
        ("p cnf 4 2\n" + CLEAN, "2: a header stands after"),
        ("p cnf 3 1\n" + CLEAN, "2: a header stands after"),
        ("p cnf 2 1\r\n\r\n1,2 0", "3: expected a literal.* '1,2'"),
        ("p cnf 2 1\r\r1.0 0", "3: expected a literal.* '1.0'"),
        ("p cnf 2 1\n1 - 2 0", "2: expected a literal.* '-'"),
        ("p cnf 2 1\n1 -0", "2: expected a literal.* '-0'"),
        ("p cnf 2 1\n1 c2 0", "2: expected a literal.* 'c2'"),
        ("p cnf 2 1\n\u22121 0", "2: expected a literal.*ASCII"),
        ("p cnf 2 1\n\x1b[2J 0", r"2: expected a literal.* '\\x1b\[2J'"),
        ("# note\n" + CLEAN, "1: .*A comment begins with 'c'"),
        ("c p show 1 -2 0\n" + CLEAN, "1: expected a variable's number .* '-2'"),
        ("p cnf 3 2\n1 2 0\n\x1a-1 3 0", "3: text follows a Ctrl-Z"),
    ],
)
def test_always_refused(read, text, error, lenient):
    with pytest.raises(InputError, match=f"f.cnf:{error}"):
        read(text, lenient=lenient)


@pytest.mark.parametrize("name", PACKINGS)
def test_a_cut_off_packed_file(read, name):
    with pytest.raises(InputError, match=f"the {name} data is damaged or cut off"):
        read(PACKINGS[name](CLEAN.encode())[:-3], lenient=True)


def test_archives_are_named(read):
    zipped, tarred = io.BytesIO(), io.BytesIO()
    with zipfile.ZipFile(zipped, "w") as archive:
        archive.writestr("c.cnf", CLEAN)
    with tarfile.open(fileobj=tarred, mode="w:gz") as archive:
        archive.add("tests/cases/01-all.cnf", "c.cnf")
    for data, name in ((zipped, "zip"), (tarred, "tar")):
        with pytest.raises(InputError, match=f"is a {name} archive"):
            read(data.getvalue())


def test_a_file_that_cannot_be_opened(tmp_path):
    for path in (tmp_path, tmp_path / "absent.cnf", "a\0b"):
        with pytest.raises(InputError, match="cannot be read"):
            load(path)
