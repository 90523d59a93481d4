"""What the planner chooses, and large formulas whose counts are known by construction."""

import random
from collections import Counter
from math import comb, factorial

import pytest

from benchmarks import families
from cofactor.answers.answer import Answer, Tallied
from cofactor.common.tasks import ROOT
from cofactor.kernel import search
from cofactor.worker.engines.contract import unpack
from support.oracle import formula_of

# Rounds of planning begin at once, and the search has no time to finish before the diagrams.
AT_ONCE = {"trial_ticks": 1000, "first_round": 0, "trivial_cost": 0, "sweep_variables": 0}


class Planned:
    def __init__(
        self, instance, shown=None, *, count_only=True, memory=1 << 28, detail=None, **tuning
    ):
        self.formula = formula = formula_of(instance.variables, instance.clauses, shown)
        self.settings = settings = search.Settings()
        settings.count_only, settings.memory = count_only, memory
        settings.detail = detail or search.Detail.SUPPORT
        settings.tune(most_diagram_ticks=10**8, **tuning)  # so that a failure is quick
        given, done = (formula.variables, formula.literals, formula.projection), {}
        self.plan = search.make_plan(*given, settings, 600, statistics=done)
        self.did = Counter(done)

    def count(self):
        engine = search.Search(self.plan, self.settings)
        engine.start(b"")
        assert engine.run_ticks(10**9), self.did
        answer = Tallied(self.formula) if self.settings.count_only else Answer(self.formula)
        answer.add(unpack(engine.hand_back(), ROOT, "only")[0])
        assert answer.complete
        self.statistics = engine.statistics
        return answer.count


def with_unit(instance, literal):
    return families.Instance("", instance.variables, [*instance.clauses, [literal]], None)


@pytest.mark.parametrize("count_only", [True, False])
@pytest.mark.parametrize(
    "instance",
    [families.dominoes(12), families.hard_squares(13), families.derangements(12)],
    ids=lambda instance: instance.name,
)
def test_a_shuffled_grid_or_permutation_is_swept_along_a_path_from_its_structure(
    instance, count_only
):
    planned = Planned(
        families.shuffled(instance, 1), count_only=count_only, trial_ticks=10**6, easy_doubt=0
    )
    assert planned.did["structural_paths"] and planned.did["sweep"]
    assert planned.count() == instance.count


def test_shuffled_queens_and_random_clauses_get_their_strategies():
    queens = families.shuffled(families.queens(14), 1)
    assert Planned(queens).did["forward"]
    assert Planned(queens, forward=False).did["fail-first"]
    assert Planned(families.random_3_sat(200, 850)).did["lookahead"]


def test_a_sparse_formula_is_split_only_until_it_is_narrow():
    instance = families.random_3_sat(64, 150)
    narrow, plain = (Planned(instance, narrow_leaves=on) for on in (True, False))
    assert narrow.count() == plain.count()
    assert narrow.statistics["narrow_leaves"] > 0
    assert 10 * narrow.statistics["splits"] < plain.statistics["splits"]


@pytest.mark.parametrize("length", [52, 53, 54, 63])
def test_a_narrow_count_is_exact_around_the_last_bit_of_a_double(length):
    every = range(1, length + 1)
    clauses = [list(every[start : start + 12]) for start in range(0, length - 1, 11)]
    instance = families.Instance("", length, clauses, None)
    assert Planned(instance).count() == Planned(instance, narrow_leaves=False).count()


def pigeons(birds, holes):
    """Only what is usually said: each bird is somewhere, and no two share a hole."""
    places = [range(bird * holes + 1, (bird + 1) * holes + 1) for bird in range(birds)]
    apart = [clause for hole in zip(*places, strict=True) for clause in families.at_most_one(hole)]
    return families.shuffled(families.Instance("", birds * holes, [*places, *apart], None), 1)


@pytest.mark.parametrize(("birds", "holes", "count"), [(41, 40, 0), (9, 9, factorial(9))])
def test_pigeons_that_fill_their_holes(birds, holes, count):
    planned = Planned(pigeons(birds, holes))
    assert planned.did["pigeonhole_clauses"]
    assert planned.count() == count


def test_pigeons_with_a_hole_to_spare_may_take_two():
    planned = Planned(pigeons(4, 5))
    assert not planned.did["pigeonhole_clauses"]
    # One hole stays empty, or one bird has two.
    assert planned.count() == factorial(5) + comb(5, 2) * factorial(4)


def test_a_wide_circuit_that_nothing_constrains_needs_no_search():
    rng, inputs, clauses = random.Random(1), 60, []
    for out in range(inputs + 1, 3000):
        a, b = rng.sample(range(1, out), 2)
        clauses += [[-a, -b, -out], [a, b, -out], [a, -b, out], [-a, b, out]]
    planned = Planned(families.shuffled(families.Instance("", 2999, clauses, None), 1))
    assert planned.did["dangling_gates"] == 2999
    assert planned.count() == 2**inputs


@pytest.mark.parametrize("seed", [1, 2])
def test_thousands_of_variables_renumbered_flipped_and_split(seed):
    instance = families.shuffled(families.ordered_words(4, 300), seed)
    assert instance.variables > 2000
    assert Planned(instance).count() == instance.count
    variable = random.Random(seed).randint(1, instance.variables)
    halves = [Planned(with_unit(instance, x)).count() for x in (variable, -variable)]
    assert sum(halves) == instance.count


@pytest.mark.parametrize("bottom_up", [True, False])
def test_the_diagrams_and_the_search_agree(bottom_up):
    instance = families.shuffled(families.ordered_words(5, 40), 3)
    planned = Planned(instance, bottom_up=bottom_up, **AT_ONCE)
    assert planned.did["diagram_counts"] == bottom_up
    assert planned.count() == instance.count


def test_the_diagrams_quantify_the_word_that_is_hidden():
    instance, bits = families.ordered_words(3, 40), 40
    rename = families.renaming(instance.variables, 4)
    shown = [abs(rename(word * bits + bit + 1)) for word in (0, 2) for bit in range(bits)]
    planned = Planned(families.shuffled(instance, 4), shown, **AT_ONCE)
    assert planned.did["diagram_counts"]
    assert planned.count() == comb(2**bits + 1, 2)


def test_the_diagrams_interleave_parts_that_hang_on_one_word():
    instance = families.shuffled(families.bounded_words(12, 12), 2)
    planned = Planned(instance, **AT_ONCE)
    assert planned.did["interleavings"] and planned.did["diagram_counts"]
    assert planned.count() == instance.count


def sparse_exclusions(rng, variables, each):
    pairs = [
        (v, (v + rng.randrange(variables)) % variables + 1)
        for v in range(1, variables + 1)
        for _ in range(each)
    ]
    return families.Instance("exclusions", variables, [[-a, -b] for a, b in pairs if a != b], None)


def test_separators_give_a_narrower_tree_than_min_fill():
    def width(**tuning):
        instance = sparse_exclusions(random.Random(1), 150, 2)
        planned = Planned(instance, longest_round=4000, bottom_up=False, **AT_ONCE, **tuning)
        return planned.did["least_width"]

    assert width() < width(narrowing=False, ordering_tries=30)


def test_a_race_keeps_its_leader_when_the_trial_that_lived_on_its_cache_is_dropped():
    rng = random.Random(1039)
    for _ in range(4):  # One formula in a thousand ends so, and these draws lead to it.
        rng.randrange(3)
    instance = sparse_exclusions(rng, 120, 2)
    tuning = {"trial_ticks": 1000, "ordering_ticks": 1e5, "path_ticks": 1e6}
    tuning |= {"narrow_cost": 0, "trivial_cost": 0, "longest_round": 0}
    planned = Planned(instance, count_only=False, detail=search.Detail.EXPLICIT, **tuning)
    assert planned.did["dropped_cached_trials"]
    # The leader is a wide sweep, which would take minutes to finish.
    engine, answer = search.Search(planned.plan, planned.settings), Answer(planned.formula)
    engine.start(b"")
    engine.run_ticks(10**6)
    answer.add(unpack(engine.hand_back(), ROOT, "only")[0])
    assert 0 < answer.count < Planned(instance).count()


def test_diagrams_without_memory_leave_the_count_to_the_search():
    instance = families.ordered_words(3, 12)
    planned = Planned(instance, memory=1, **AT_ONCE)
    assert planned.did["diagram_attempts"] and not planned.did["diagram_counts"]
    assert planned.count() == instance.count


def test_growth_and_pure_literals_keep_a_projected_count():
    instance = families.random_3_sat(40, 70)
    shown = range(1, 25)
    grown = Planned(instance, shown, bottom_up=False, **AT_ONCE)
    assert grown.did["growths"]
    plain = Planned(instance, shown, count_only=False, elimination=False, pure_literals=False)
    assert grown.count() == plain.count()


@pytest.mark.parametrize(
    ("instance", "shown"),
    [(families.queens(12), None), (families.random_3_sat(70, 190), range(1, 45))],
    ids=["puzzle", "projected"],
)
def test_an_explicit_plan_does_not_follow_the_memory(instance, shown):
    explicit = {"count_only": False, "detail": search.Detail.EXPLICIT}
    plans = {Planned(instance, shown, memory=m, **explicit).plan for m in (1, 1 << 32)}
    assert len(plans) == 1


def test_a_plan_that_has_no_time_is_still_right():
    instance = families.shuffled(families.hard_squares(10), 5)
    planned = Planned(instance)
    formula = planned.formula
    planned.plan = search.make_plan(formula.variables, formula.literals, None, planned.settings, 0)
    assert planned.count() == instance.count
    assert planned.statistics["splits"] > 0


@pytest.mark.parametrize("instance", [families.queens(12), families.random_3_sat(90, 300)])
def test_a_coarser_grain_hands_back_fewer_tasks_for_the_same_count(instance):
    planned = Planned(instance, count_only=False, task_ticks=1)
    planned.settings.count_only = True

    def tasks_and_count(grain):
        engine, answer = (
            search.Search(planned.plan, planned.settings),
            Tallied(planned.formula),
        )
        waiting, known = [ROOT], set()
        for task in waiting:
            engine.start(task.payload)
            engine.run_ticks(500_000)
            fragment, children = unpack(engine.hand_back(grain), task, "only")
            answer.add(fragment)
            waiting += [child for child in children if child.id not in known]
            known.update(fragment.children)
        return len(waiting), answer.count

    (many, fine), (few, coarse) = tasks_and_count(0), tasks_and_count(0.25)
    assert fine == coarse == Planned(instance).count()
    assert 1.5 * few < many


@pytest.mark.parametrize(
    "instance",
    [families.bounded_words(12, 12), families.random_3_sat(70, 160)],
    ids=["diagrams", "narrow leaves"],
)
def test_a_hard_list_gets_the_plan_of_its_count(instance):
    counted, listed = (
        Planned(instance, count_only=only, **AT_ONCE, easy_doubt=0) for only in (True, False)
    )
    assert listed.count() == counted.count()
    assert listed.did["diagram_counts"] == counted.did["diagram_counts"]
    assert listed.statistics["splits"] <= 2 * counted.statistics["splits"]
    assert listed.did["diagram_counts"] or listed.statistics["narrow_recipes"]
