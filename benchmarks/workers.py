"""What a second worker gains, and what the queue costs, on jobs of 15 seconds or more."""

from concurrent.futures import ThreadPoolExecutor
from statistics import mean, median

from . import families
from .measure import COFACTOR, checked_count, require, run
from .report import Table, verdict
from .scale.real import cluster
from .scale.repetition import separate_workers

ROUNDS, LISTING_ROUNDS = 5, 3
"""A shared machine's speed drifts, so a round times each set-up."""


def twice_at_once(case):
    """Two cores may share caches and a memory bus. This shows how much that slows each."""
    with ThreadPoolExecutor(2) as threads:
        return mean(threads.map(lambda _: checked_count(case, "--workers", 1).seconds, range(2)))


def one_round(case):
    twice = twice_at_once(case)
    two, alone = (checked_count(case, "--workers", workers).seconds for workers in (2, 1))
    with separate_workers(2, memory="4G") as count_on_them:
        separate = count_on_them(case.path)
    require(separate.count == case.count, f"{case.name}: the count is wrong")
    return alone, two, separate.seconds, twice


def speed_up(bench):
    times = ["Kernel alone", "2 workers", "2 commands"]
    table = Table(
        f"Counting on more workers: seconds, the median of {ROUNDS}",
        ["File", *times, "Gain", "as 2 commands", "Machine's gain", "Queue"],
    )
    costs, shares, separate_gains = [], [], []
    for instance in families.long_counts():
        case = bench.generated(instance)
        rounds = [one_round(case) for _ in range(ROUNDS)]
        alone, two, separate, twice = map(median, zip(*rounds, strict=True))
        with cluster(1) as url:
            costs.append(checked_count(case, "--redis", url).seconds / alone)
        machine_gain = min(2.0, 2 * alone / twice)
        shares.append(alone / two / machine_gain)
        separate_gains.append(alone / separate)
        gains = alone / two, alone / separate, machine_gain
        table.add(case.name, alone, two, separate, *gains, costs[-1])
    print()
    verdict("One worker through Redis, to the kernel alone, at worst", max(costs), at_most=1.1)
    verdict("Two workers' gain, to the machine's, at worst", min(shares), at_least=0.9)
    verdict("The gain of two commands, at worst", min(separate_gains), at_least=1.5)


def listing_speed_up(bench):
    table = Table(
        f"Listing to the null device on more workers: seconds, the median of {LISTING_ROUNDS}",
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
            for _ in range(LISTING_ROUNDS)
        ]
        require(not any(r.code for pair in rounds for r in pair), f"{instance.name}: a run failed")
        one, two = (median(r.seconds for r in runs) for runs in zip(*rounds, strict=True))
        gains.append(one / two)
        table.add(instance.name, limit or instance.count, one, two, gains[-1])
    print()
    verdict("Two workers' speed, to one's, at worst", min(gains), at_least=1.7)
