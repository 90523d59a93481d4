"""Jobs that fit in memory, beside another installation of Cofactor: --against PATH."""

from statistics import geometric_mean

from . import families
from .measure import COFACTOR, run
from .report import Table, verdict

ROUNDS = 3


def side_by_side(bench, *arguments, rounds=ROUNDS):
    """The best times of the other and of this one, which take turns."""
    commands = [[program, *arguments] for program in (bench.against, COFACTOR)]
    times = [[run(command, read=None).seconds for command in commands] for _ in range(rounds)]
    return list(map(min, zip(*times, strict=True)))


def against_release(bench):
    if not bench.against:
        return
    table = Table(
        f"Beside the other installation: seconds, the best of {ROUNDS}",
        ["Job", "The other", "This one", "Ratio"],
    )
    jobs = [
        ("count", families.queens(13), 1),
        ("count", families.derangements(18), 1),
        ("count", families.dominoes(16), 1),
        ("count", families.random_3_sat(65, 140), 1),
        ("solve", families.implications(4), 1),
        ("solve", families.queens(13), 1),
        ("solve", families.queens(14), 2),
        ("solve", families.latin_squares(5), 1),
        ("solve", families.dominoes(8), 1),
        ("solve", families.independent_parts(9), 1),
        ("solve", families.posets(7), 2),
        ("marginals", families.dominoes(16), 1),
    ]
    rows = [
        (
            f"`{command}` {instance.name} `--workers {workers}`",
            *side_by_side(bench, command, instance.write(bench.scratch), "--workers", workers),
        )
        for command, instance, workers in jobs
    ]
    if bench.cases:
        times = [
            side_by_side(bench, "count", c.path, "--workers", 1, rounds=2) for c in bench.cases
        ]
        rows.append(
            (f"`count` {len(times)} files of the folder", *map(sum, zip(*times, strict=True)))
        )
    for name, other, ours in rows:
        table.add(name, other, ours, ours / other)
    print()
    mean = geometric_mean(ours / other for _, other, ours in rows)
    verdict("This one's time to the other's, the geometric mean", mean, at_most=1)
