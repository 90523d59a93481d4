"""Weighted answers against fractions over the solutions that an oracle lists."""

import random
from collections import Counter
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

import pytest

from benchmarks import families
from cofactor.answers import weighted
from cofactor.answers.answer import Answer, Tallied
from cofactor.answers.weighted_count import weighted_count
from cofactor.api.solutions import Solutions
from cofactor.common import defaults
from cofactor.common.errors import InputError
from cofactor.common.tasks import EXACT, FAST, Options
from cofactor.common.weights.weighting import Weighting
from cofactor.coordinator.run.inline import InlineSearch
from cofactor.kernel import search
from cofactor.worker.engines.factory import make_plan
from support.oracle import blocking_clauses, brute_force, formula_of
from support.structured import choice_formula, structured_formula
from support.weights import rounded, total_weight, weight_of, with_random_weights
from tests.kernel.differential import fragments, random_settings


def small_formula(rng, variables=9):
    """Often in two halves, with hidden variables, or with constraints."""
    every = range(1, variables + 1)
    groups = [every[:4], every[4:]] if rng.random() < 0.3 else [every]

    def literals(size):
        return tuple(rng.choice([v, -v]) for v in rng.sample(rng.choice(groups), size))

    clauses = [literals(rng.randint(2, 4)) for _ in range(rng.randint(3, 14))]
    shown = rng.sample(every, rng.randint(0, variables)) if rng.random() < 0.3 else None
    formula = formula_of(variables, clauses, shown)
    if rng.random() < 0.2:
        formula = replace(formula, xors=(literals(3),), at_least=((literals(4), 2),))
    return formula


def answer_of(formula, **options):
    options = Options(**options)
    run = InlineSearch(make_plan(formula, options), options)
    answer = Tallied(formula) if options.count_only else Answer(formula, core_bytes=1)
    while run.tasks_open:
        run.run(1)
    for fragment in run.take():
        answer.add(fragment)
    return answer


def graph_of(formula, rng):
    """Often in many segments."""
    options = {"engine": rng.choice(["native", "reference"]), "n0": rng.choice([0, 3, 9])}
    if rng.random() < 0.5:
        options |= {"core_bytes": 1, "fragment_bytes": 1, "streamed": True}
    return answer_of(formula, task_budget=rng.choice([1, None]), **options).segments()


def test_the_native_count_under_any_settings_and_hand_backs():
    events, seen = Counter(), Counter()
    for seed in range(400):
        rng = random.Random(seed)
        formula = (structured_formula if seed % 4 else choice_formula)(rng)
        formula = with_random_weights(formula, rng)
        if (solutions := blocking_clauses(formula, 300)) is None:
            continue
        expected, weighting = total_weight(formula, solutions), Weighting(formula)
        precision = rng.choice([EXACT, FAST, FAST, 4])
        settings = random_settings(rng, search)
        settings.count_only = True
        answer = Tallied(formula)
        for fragment in fragments(rng, search, formula, settings, events, weighting.at(precision)):
            answer.add(fragment)
            low, high = (Fraction(*end) for end in weighting.interval(answer.tally.weight)[:2])
            assert weighting.negative or low <= expected, f"seed {seed}: no lower bound"
            assert answer.count <= len(solutions), f"seed {seed}"
        assert answer.complete and answer.count == len(solutions), f"seed {seed}"
        assert low <= expected <= high, f"seed {seed}"
        assert precision != EXACT or low == high, f"seed {seed}"
        assert weighting.negative or high - low <= expected / 10**25, f"seed {seed}"
        seen.update(rounded=low < high, cancelled=bool(solutions) and not expected)
    assert min(seen["rounded"], seen["cancelled"]) > 0
    techniques = ["tasks", "cache_hits", "diagram_counts", "forward", "narrow_leaves"]
    assert [technique for technique in techniques if not events[technique]] == []


@pytest.mark.parametrize("vectors", [True, False])
def test_narrow_leaves_keep_the_exact_weight_within_their_bound(vectors):
    leaves = 0
    for seed in range(40):
        rng = random.Random(seed)
        plain = families.random_3_sat(size := rng.randint(24, 40), rng.randint(size, 3 * size // 2))
        shown = rng.choice([None, None, range(1, size - 3)])
        formula = formula_of(size, plain.clauses, shown)
        most = rng.choice([3, 10**3, 10**5, 10**40])
        weights = {
            v: (Fraction(rng.randint(0, most), 7), Fraction(rng.randint(1, rng.choice([9, most]))))
            for v in rng.sample(formula.shown, size - rng.choice([4, 20]))
        }
        weighting, found = Weighting(formula := replace(formula, weights=weights)), {}
        for precision in (EXACT, FAST):
            settings = search.Settings()
            settings.count_only, settings.strategy = True, search.Strategy.UNCHECKED
            settings.tune(vectors=vectors, weighted_n0=rng.choice([2, 12]))
            answer, events = Tallied(formula), Counter()
            for piece in fragments(rng, search, formula, settings, events, weighting.at(precision)):
                answer.add(piece)
            ends = (Fraction(*end) for end in weighting.interval(answer.tally.weight)[:2])
            found[precision] = answer.count, *ends
        (count, exact, _), (fast_count, low, high) = found[EXACT], found[FAST]
        assert fast_count == count and low <= exact <= high, f"seed {seed}"
        assert high - low <= exact / 10**25, f"seed {seed}"
        leaves += events["narrow_leaves"] if high - low > exact / 10**30 else 0
    assert leaves > 10


@pytest.mark.parametrize("sign", [1, -1])
def test_equivalent_variables_are_merged_and_their_weights_multiplied(sign):
    rng, every = random.Random(sign), range(1, 7)
    clauses = [[v, -(v % 6 + 1), sign * ((v + 1) % 6 + 7)] for v in every]
    clauses += [[side * v, -side * sign * (v + 6)] for v in every for side in (1, -1)]
    weights = {v: (Fraction(rng.randint(1, 9), 7), Fraction(v, 3)) for v in range(1, 13)}
    formula = replace(formula_of(12, clauses), weights=weights)
    settings, weighting = search.Settings(), Weighting(formula)
    settings.count_only, settings.strategy = True, search.Strategy.CHECKED
    answer, events = Tallied(formula), Counter()
    for fragment in fragments(rng, search, formula, settings, events, weighting.at(EXACT)):
        answer.add(fragment)
    assert events["variables"] == 6 * events["engines"]
    low, high = (Fraction(*end) for end in weighting.interval(answer.tally.weight)[:2])
    assert low == high == total_weight(formula, brute_force(formula))


@pytest.mark.parametrize("engine", ["native", "reference"])
def test_every_digit_is_that_of_the_exact_value(engine, monkeypatch):
    monkeypatch.setattr(defaults, "TALLY_NODES", -(10**9))
    for seed in range(60):
        rng = random.Random(seed)
        formula = with_random_weights(small_formula(rng), rng)
        expected = total_weight(formula, brute_force(formula))
        options = {"engine": engine, "n0": rng.choice([0, 2, None]), "count_only": True}
        options |= {"task_budget": rng.choice([1, None])}

        def run(formula, precision, options=options):
            return answer_of(formula, precision=precision, **options)

        digits = rng.choice([1, 3, 20, 60])
        text = weighted_count(formula, digits, run).weight.text(digits)
        assert Decimal(text) == rounded(expected, digits), f"seed {seed}"
        assert weighted_count(formula, None, run).weight.fraction() == expected, f"seed {seed}"


def test_a_tie_and_a_cancellation_take_more_precision():
    """A hundred coins add up to 1, which the fast numbers cannot see."""
    coins = dict.fromkeys(range(2, 102), (Fraction(123457, 10**7), Fraction(9876543, 10**7)))
    tries = []

    def run(formula, precision):
        tries.append(precision)
        return answer_of(formula, count_only=True, precision=precision)

    def text(pair, digits):
        tries.clear()
        formula = replace(formula_of(101, []), weights={1: tuple(map(Fraction, pair))} | coins)
        return weighted_count(formula, digits, run).weight.text(digits), len(tries)

    assert text(["0.025", "0.1"], 20) == ("0.125", 1)
    assert text(["0.025", "0.1"], 2) == ("0.12", 3)
    assert text(["0.035", "0.1"], 2) == ("0.14", 3)
    assert text(["0.025", "0.1" + "0" * 60 + "1"], 2) == ("0.13", 2)
    assert text(["1", "-1"], 20)[0] == "0"


def test_the_questions_of_a_graph():
    seen = Counter()
    for seed in range(70):
        rng = random.Random(seed)
        formula = with_random_weights(small_formula(rng), rng, negative=seed % 4 == 0)
        weights = {row: weight_of(formula, row) for row in brute_force(formula)}
        total, segments = sum(weights.values(), Fraction(0)), graph_of(formula, rng)
        found = Solutions(formula, segments)
        assert found.weight() == total, f"seed {seed}"
        assert Decimal(weighted.weight(formula, segments, 20).text(20)) == rounded(total, 20)
        seen.update(segments=len(segments) > 1)

        costs = {v: Fraction(rng.randint(-5, 9), rng.choice([1, 4])) for v in formula.shown}
        prices = {row: sum(costs.get(x, 0) for x in row) for row in weights}
        size = rng.choice([1, 7, 1000])
        check_ranking(found.best(size, costs=costs), prices, sorted(prices.values())[:size])
        if Weighting(formula).negative:
            for question in (found.marginals, found.best, found.sample):
                with pytest.raises(InputError, match=r"negative weight|no solution"):
                    question()
            continue
        check_ranking(found.best(size), weights, sorted(weights.values(), reverse=True)[:size])
        if not total:
            with pytest.raises(InputError, match="no solution weighs more than 0"):
                found.marginals()
            seen.update(["weightless"])
            continue
        shares = {
            v: sum(w for row, w in weights.items() if v in row) / total for v in formula.shown
        }
        assert found.marginals() == shares, f"seed {seed}"
        for v, share in weighted.probabilities(formula, segments, 20).items():
            assert Decimal(share.text(20)) == rounded(shares[v], 20), f"seed {seed}"
        assert all(weights[tuple(row)] for row in found.sample(20, seed=seed)), f"seed {seed}"
    assert seen["segments"] > 10 and seen["weightless"] > 0


def check_ranking(ranked, values, expected):
    assert [value for _, value in ranked] == expected
    assert all(values[tuple(row)] == value for row, value in ranked)
    assert len({tuple(row) for row, _ in ranked}) == len(ranked)


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("integers", [False, True])
def test_samples_come_in_proportion(seed, integers):
    rng, draws = random.Random(seed), 8000
    formula = formula_of(7, [[1, 2, -3], [-1, 4], [3, 5, 6], [-2, -6]], None if seed else [1, 3, 7])
    pairs = {
        v: (Fraction(rng.randint(2, 6), 7), Fraction(rng.randint(1, 2))) for v in formula.shown
    }
    formula = replace(formula, weights=pairs)
    if integers:
        dag = answer_of(formula, n0=seed * 2).segments()[0]
        rows = dag.weighted_samples([seed], Weighting(formula).at(FAST), margin=1)
        drawn = Counter(tuple(rows.lists(1)[0]) for _ in range(draws))
    else:
        found = Solutions(formula, graph_of(formula, rng))
        drawn = Counter(map(tuple, found.sample(draws, seed=seed)))
    weights = {row: weight_of(formula, row) for row in brute_force(formula)}
    due = {row: draws * weight / sum(weights.values()) for row, weight in weights.items()}
    assert drawn.keys() <= due.keys() and drawn.total() == draws
    chi_squared, freedom = sum((drawn[row] - n) ** 2 / n for row, n in due.items()), len(due) - 1
    assert chi_squared < freedom + 4 * (2 * freedom) ** 0.5
