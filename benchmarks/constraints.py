"""Formulas with XORs and bounds: against a tiny file, against MiniCard, and against plain CNF."""

import random
import sys
from math import comb
from pathlib import Path

from . import families
from .measure import COFACTOR, best_of, require
from .report import Table, verdict

PEERS = Path(__file__).with_name("peers.py")
LIMIT = 60


def write(path, variables, lines):
    text = [["p", "knf", variables, len(lines)], *lines]
    path.write_text("".join(" ".join(map(str, line)) + "\n" for line in text))
    return path


def dense_xors(rows, variables):
    """Independent by construction: triangular, and then mixed."""
    rng = random.Random(1)
    masks = [1 << row | rng.getrandbits(variables - row - 1) << row + 1 for row in range(rows)]
    for _ in range(rows * rows // 2):
        a, b = rng.sample(range(rows), 2)
        masks[a] ^= masks[b]
    return [["x", *(v + 1 for v in range(variables) if mask >> v & 1), 0] for mask in masks]


def count_constraints(bench):
    half = ["k", 150, *range(1, 301), 0]
    cases = {
        "a tiny file": (2, [[1, 2, 0]], 3),
        "200 dense XORs over 300": (300, dense_xors(200, 300), 2**100),
        "at least 150 of 300": (300, [half], sum(comb(300, k) for k in range(150, 301))),
    }
    table, seconds = Table("Counting with constraints", ["Formula", "Seconds"]), {}
    for name, (variables, lines, count) in cases.items():
        path = write(bench.scratch / "constraints.knf", variables, lines)
        result = best_of(5, [COFACTOR, "count", path])
        require(result.output == f"{count}\n", f"{name}: the count is wrong")
        table.add(name, seconds.setdefault(name, result.seconds))
    print()
    tiny = seconds.pop("a tiny file")
    for name, taken in seconds.items():
        verdict(f"{name}, over a tiny file", taken / tiny, at_most=5)


def list_constraints(bench):
    pairs = []
    for instance in (families.queens(12), families.latin_squares(5)):
        bounds = [["k", len(group) - 1, *(-v for v in group), 0] for group in instance.groups]
        lines = [[*clause, 0] for clause in instance.clauses if clause[0] > 0] + bounds
        path = write(bench.scratch / f"{instance.name}.knf", instance.variables, lines)
        pairs.append((path, instance.write(bench.scratch)))
    for pattern in ("*.knf", "*.cnfp") if bench.folder else ():
        pairs += [(path, None) for path in sorted(bench.folder.rglob(pattern))]

    columns = ["File", "Solutions", "Cofactor", "MiniCard", "Cofactor, plain CNF"]
    table, ratios = Table("Listing with bounds, in seconds", columns), {}
    for path, plain in pairs:
        ours = _listed([COFACTOR, "solve", path], LIMIT)
        require(not ours.timed_out, f"{path.name}: time ran out")
        # It is enough to know that the peer is far behind.
        limit = min(LIMIT, 2 + 2 * ours.seconds)
        others = {"MiniCard": _listed([sys.executable, PEERS, "MiniCard", path], limit)}
        if plain:
            others["its plain CNF"] = _listed([COFACTOR, "solve", plain], LIMIT)
        for name, other in others.items():
            require(other.timed_out or other.output == ours.output, f"{path.name}: counts differ")
            ratios[f"{path.name}, over {name}"] = ours.seconds / other.seconds
        cells = [f"over {r.seconds:.0f}" if r.timed_out else r.seconds for r in others.values()]
        table.add(path.name, ours.output, ours.seconds, *[*cells, ""][:2])
    print()
    for name, ratio in ratios.items():
        verdict(name, ratio, at_most=1)


def _listed(command, limit):
    def rows(stream):
        return sum(line.startswith(b"v") for line in stream)

    first = best_of(1, command, limit=limit, read=rows)
    return first if first.seconds > 2 else best_of(5, command, limit=limit, read=rows)
