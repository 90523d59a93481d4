"""The generated families with their variables, signs and clauses shuffled."""

from . import families
from .counting import attempt
from .measure import require
from .report import Table, verdict

SEEDS = [1, 2, 3]


def count_shuffled(bench):
    title = f"Counting shuffled families: seconds, the worst of {len(SEEDS)} shuffles"
    table = Table(title, ["File", "In order", "Shuffled", "tididi, shuffled"])
    to_own, to_peer = [], []
    for instance in families.counting_set():
        in_order = seconds_of("1 worker", bench, instance)
        shuffles = [families.shuffled(instance, seed) for seed in SEEDS]
        ours = [seconds_of("1 worker", bench, shuffle) for shuffle in shuffles]
        theirs = max(seconds_of("tididi", bench, shuffle) for shuffle in shuffles)
        table.add(instance.name, in_order, max(ours), theirs if theirs < bench.limit else "-")
        to_own.append(max(ours) / (3 * min(in_order, *ours) + 1))
        to_peer.append(max(ours) / theirs)
    print()
    verdict("To three times the best time and a second, at worst", max(to_own), at_most=1)
    verdict("To tididi's time, at worst", max(to_peer), at_most=1)


def seconds_of(tool, bench, instance):
    seconds, count = attempt(tool, bench.generated(instance), bench.limit)
    require(count in (None, instance.count), f"{instance.name}: the count of {tool} is wrong")
    return bench.limit if count is None else seconds
