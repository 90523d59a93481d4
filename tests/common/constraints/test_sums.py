"""Weighted sums too large for brute force, against dynamic programming."""

import random
from collections import Counter

import cofactor
from cofactor.common.constraints import encode
from cofactor.common.constraints.encoding import encoding_to_plan
from cofactor.common.constraints.sweep import renumbered_for_sweep, suits_sweep
from cofactor.formats.input.load import load


def subsets(weights, most):
    ways = Counter([0])
    for weight in weights:
        ways += Counter({total + weight: n for total, n in ways.items() if total + weight <= most})
    return ways.total()


def knapsack(weights):
    return " + ".join(f"{w}*x{i}" for i, w in enumerate(weights)) + f" <= {sum(weights) // 2}"


def test_a_knapsack_alone_and_with_another_constraint():
    weights = random.Random(0).sample(range(1, 2000), 26)
    most = sum(weights) // 2
    assert cofactor.count(where=knapsack(weights), workers=1) == subsets(weights, most)
    weights = weights[:16]
    most = sum(weights) // 2
    expected = subsets(weights, most) - subsets(weights[2:], most)
    assert cofactor.solve(where=[knapsack(weights), "x0 | x1"], workers=1).count == expected


def test_a_budget_over_optional_features_needs_no_search():
    prices = random.Random(0).sample(range(1, 1000), 40)
    lines = ["features", " Bag", "  mandatory", "   Items", "    optional"]
    lines += [f"     F{i} {{price {price}}}" for i, price in enumerate(prices)]
    formula = load("\n".join([*lines, "constraints", " sum(price) <= 9000"]))
    assert (
        encoding_to_plan(formula, "count", lambda: None).formula.variables < 2 * formula.variables
    )
    assert cofactor.count(formula, workers=1) == subsets(prices, 9000)


def test_the_encoding_grows_only_with_the_digits_of_the_weights():
    weights = random.Random(0).sample(range(10**17), 40)
    assert encode(load(None, where=knapsack(weights))).variables < 2 * 40 * 64


def test_a_literal_repeated_thousands_of_times_is_one_weight():
    assert cofactor.count([], at_least=[([1] * 6000 + [2] * 5000 + [3] * 4000, 9000)]) == 4


def test_a_roster_is_swept_person_by_person():
    minutes, people = [480, 300, 450, 510, 240, 360], range(4)
    shifts = [" + ".join(f"p{p}s{s}" for p in people) + " == 1" for s in range(6)]
    hours = [" + ".join(f"{m}*p{p}s{s}" for s, m in enumerate(minutes)) + " <= 800" for p in people]
    formula = load(None, where=shifts + hours)
    swept, _ = renumbered_for_sweep(formula)
    assert suits_sweep(swept) and [abs(x) for _, x in swept.sums[0][0]] == [1, 2, 3, 4, 5, 6]
    loads = Counter([(0, 0, 0, 0)])
    for m in minutes:
        before, loads = loads, Counter()
        for state, n in before.items():
            for p in people:
                loads[(*state[:p], state[p] + m, *state[p + 1 :])] += n * (state[p] + m <= 800)
    assert cofactor.count(formula, workers=1) == loads.total()
