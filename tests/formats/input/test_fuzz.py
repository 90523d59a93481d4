"""Whatever the bytes, the reader ends in a formula or a clear refusal."""

import bz2
import gzip
import lzma
import os
import random
import re
import subprocess
from pathlib import Path

import pytest

from cofactor.common.errors import InputError
from cofactor.formats.input.load import load

ROOT = Path(__file__).parents[3]
SAMPLES = sorted((ROOT / "tests/cases").glob("*.cnf"))
ROUNDS = int(os.environ.get("FUZZ_ROUNDS", 20_000))


def test_the_tokenizer_is_clean_under_the_sanitizers(tmp_path):
    source, program = ROOT / "kernel/src", tmp_path / "fuzz"
    files = [Path(__file__).with_name("fuzz_tokenizer.cpp")]
    files += [source / "dimacs/tokenizer.cpp", source / "dimacs/comments.cpp"]
    flags = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all", "-D_GLIBCXX_ASSERTIONS"]
    compiler = os.environ.get("CXX", "c++").split()
    subprocess.run(
        [*compiler, "-std=c++17", *flags, "-I", source, *files, "-o", program], check=True
    )

    caps = "hard_rss_limit_mb=600:max_allocation_size_mb=16:detect_leaks=0"
    done = subprocess.run(
        [program, str(ROUNDS), *SAMPLES],
        env={**os.environ, "ASAN_OPTIONS": caps},
        capture_output=True,
        timeout=280,
    )
    assert done.returncode == 0, done.stderr.decode(errors="replace")
    read, refused = map(int, done.stdout.split())
    assert min(read, refused) > ROUNDS // 10


@pytest.mark.filterwarnings("ignore::cofactor.common.errors.InputWarning")
def test_damaged_files_of_every_packing_and_encoding(tmp_path):
    def widen(data):
        return data.decode().encode(rng.choice(["utf-16", "utf-16-be", "utf-32"]))

    def xz(data):
        return lzma.compress(data, preset=0)

    rng, path, read = random.Random(1), tmp_path / "f.cnf", 0
    rounds = ROUNDS // 8
    for _ in range(rounds):
        wrap = rng.choice([bytes, bytes, widen, gzip.compress, bz2.compress, xz])
        data = bytearray(wrap(rng.choice(SAMPLES).read_bytes()))
        for _ in range(rng.randint(1, 2)):
            at = rng.randrange(len(data) + 1)
            data[at : at + rng.choice([0, 1, 1, 999])] = rng.choice([b"", b" 1", rng.randbytes(1)])
        path.write_bytes(data)
        try:
            formula = load(path, lenient=rng.random() < 0.5)
        except InputError as error:
            assert re.fullmatch(rf"{re.escape(str(path))}(:\d+)?: .+\.", str(error))
            assert str(error).isprintable()
        else:
            read += 1
            assert all(abs(x) <= formula.variables for x in (*formula.literals, *formula.names))
            assert not formula.literals or formula.literals[-1] == 0
            assert all(1 <= x <= formula.variables for x in formula.projection or ())
    assert rounds // 20 < read < rounds
