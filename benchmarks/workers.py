"""What a second worker gains, and what the queue costs, on jobs of 15 seconds or more."""

from concurrent.futures import ThreadPoolExecutor
from statistics import mean, median

from . import families
from .measure import COFACTOR, checked_count, require, run
from .report import Table, verdict
from .scale.real import cluster

ROUNDS = 3
"""A shared machine's speed drifts by more than the queue costs. So a round times each set-up."""


def twice_at_once(case):
    """Two cores may share caches and a memory bus. This shows how much that slows each."""
    with ThreadPoolExecutor(2) as threads:
        return mean(threads.map(lambda _: checked_count(case, "--workers", 1).seconds, range(2)))


def one_round(case):
    with cluster(1) as url:
        queued = checked_count(case, "--redis", url).seconds
    alone = checked_count(case, "--workers", 1).seconds
    return alone, queued, checked_count(case, "--workers", 2).seconds, twice_at_once(case)


def speed_up(bench):
    times = ["Kernel alone", "1 through Redis", "2 workers"]
    table = Table(
        f"Counting on more workers: seconds, the median of {ROUNDS}",
        ["File", "Cache reuse", *times, "Queue", "Gain", "Machine's gain"],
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
        rounds = [one_round(case) for _ in range(ROUNDS)]
        alone, queued, two, twice = map(median, zip(*rounds, strict=True))
        costs.append(queued / alone)
        gains.append(alone / two)
        table.add(case.name, reuse, alone, queued, two, costs[-1], gains[-1], 2 * alone / twice)
    print()
    verdict("One worker through Redis, to the kernel alone, at worst", max(costs), at_most=1.1)
    verdict("Two workers' speed, to the kernel alone, at worst", min(gains), at_least=1.7)


def listing_speed_up(bench):
    table = Table(
        f"Listing to the null device on more workers: seconds, the median of {ROUNDS}",
        ["File", "Solutions", "1 worker", "2 workers", "Gain"],
    )
    jobs = [
        (families.queens(15), None),
        (families.latin_squares(7), 3 * 10**7),
        (families.posets(8), None),
    ]
    gains = []
    for instance, limit in jobs:
        command = [COFACTOR, "solve", bench.generated(instance).path]
        command += ["--limit", limit] if limit else []
        rounds = [
            [run([*command, "--workers", workers], read=None) for workers in (1, 2)]
            for _ in range(ROUNDS)
        ]
        require(not any(r.code for pair in rounds for r in pair), f"{instance.name}: a run failed")
        one, two = (median(r.seconds for r in runs) for runs in zip(*rounds, strict=True))
        gains.append(one / two)
        table.add(instance.name, limit or instance.count, one, two, gains[-1])
    print()
    verdict("Two workers' speed, to one's, at worst", min(gains), at_least=1.7)
