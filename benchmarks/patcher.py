"""The patcher's rate against copying the same bytes, both to the same sink.

    python -m benchmarks.patcher FILE.cnf ... [--sink PATH] [--format bits] [--portable]

The copy takes a block of the patcher's own output, which stays in the processor's cache, copies
it into a second block and writes that. To /dev/null it is the speed of memcpy and nothing else,
so this is the hardest comparison. Times are CPU times, the best of a few rounds.
"""

import argparse
import os
import time
from pathlib import Path

from cofactor.answers.answer import Answer
from cofactor.common.tasks import Options
from cofactor.coordinator.run.launch import run_job
from cofactor.formats.input.load import load
from cofactor.formats.output.formats import Format
from cofactor.formats.output.sink import Sink

from .report import Table, verdict

ROUNDS = 5


def compile_file(path, timeout):
    """Its answer, or what is found within the time."""
    answer = Answer(load(path))
    with run_job(answer.formula, Options(), timeout=timeout, repeatable=True) as updates:
        for update in updates:
            for fragment in update.fragments:
                answer.add(fragment)
    return answer


def patch(patcher, dag, solutions, sink):
    rows = dag.rows()
    while solutions:
        block, size = patcher.fill(rows, solutions)
        sink.write(block)
        solutions -= size


def copy(source, size, sink):
    target = memoryview(bytearray(len(source)))
    for _ in range(size // len(source)):
        target[:] = source
        sink.write(target)
    target[: size % len(source)] = source[: size % len(source)]
    sink.write(target[: size % len(source)])


def timed(path, work, *arguments):
    descriptor = os.open(path, os.O_WRONLY | os.O_CREAT | os.O_TRUNC, 0o666)
    try:
        began = time.process_time()
        work(*arguments, Sink(descriptor))
        return time.process_time() - began
    finally:
        os.close(descriptor)


def measure(answer, settings):
    """The number of solutions listed, a line's bytes, and the seconds of patching and copying."""
    dag = answer.segments()[0]
    patcher = Format(settings.format).patcher(answer.formula, vector=not settings.portable)
    line = patcher.longest_line
    solutions = min(dag.count(), int(settings.gigabytes * 1e9) // line)
    source = bytes(patcher.fill(dag.rows(), solutions)[0])
    rounds = [
        (
            timed(settings.sink, patch, patcher, dag, solutions),
            timed(settings.sink, copy, source, solutions * line),
        )
        for _ in range(ROUNDS)
    ]
    return solutions, line, *map(min, zip(*rounds, strict=True))


def parse(arguments=None):
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--sink", default=os.devnull, help="a file here is overwritten")
    parser.add_argument("--format", default="dimacs", choices=["dimacs", "bits", "csv", "jsonl"])
    parser.add_argument("--gigabytes", type=float, default=4, help="the most to write of a file")
    parser.add_argument("--timeout", type=float, default=10, help="seconds of search a file")
    parser.add_argument("--portable", action="store_true", help="use no vector code")
    return parser.parse_args(arguments)


def against_copying(settings):
    columns = ["Solutions", "Bytes a line", "Million a second", "GB/s", "Copy, GB/s", "Ratio"]
    table = Table("The patcher alone", ["File", *columns])
    ratios = []
    for path in settings.files:
        answer = compile_file(path, settings.timeout)
        if not answer.count or not answer.formula.shown:
            continue
        solutions, line, patching, copying = measure(answer, settings)
        ratios.append(patching / copying)
        gigabytes = solutions * line / 1e9
        rates = solutions / patching / 1e6, gigabytes / patching, gigabytes / copying
        table.add(path.stem[:24], solutions, line, *rates, ratios[-1])
    print()
    verdict("To copying, at worst", max(ratios, default=0.0), at_most=3)


if __name__ == "__main__":
    against_copying(parse())
