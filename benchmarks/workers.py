"""What a second worker gains, and what the queue costs, on jobs of 15 seconds or more."""

from . import families
from .measure import checked_count
from .report import Table, verdict
from .scale.real import cluster


def speed_up(bench):
    table = Table(
        "Counting on more workers: seconds",
        ["File", "Cache reuse", "Kernel alone", "1 through Redis", "2 workers", "Queue", "Gain"],
    )
    jobs = [
        (families.queens(15), "little"),
        (families.random_3_sat(80, 150), "much"),
        (families.derangements(21), "much; a sweep"),
        (families.dominoes(20), "much; a sweep"),
    ]
    costs, gains = [], []
    for instance, reuse in jobs:
        case = bench.generated(instance)
        alone = checked_count(case, "--workers", 1).seconds
        with cluster(1) as url:
            queued = checked_count(case, "--redis", url).seconds
        two = checked_count(case, "--workers", 2).seconds
        costs.append(queued / alone)
        gains.append(alone / two)
        table.add(case.name, reuse, alone, queued, two, costs[-1], gains[-1])
    print()
    verdict("One worker through Redis, to the kernel alone, at worst", max(costs), at_most=1.1)
    verdict("Two workers' speed, to the kernel alone, at worst", min(gains), at_least=1.7)
