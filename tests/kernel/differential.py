"""Compares the native engine with python-sat on structured formulas, under random settings.

The tests run it briefly. For a long run: `make differential`.
"""

import argparse
import importlib.util
import random
import sys
from collections import Counter

TECHNIQUES = ["caching", "definitions", "elimination", "ordering", "probing", "vectors"]
MOST_SOLUTIONS = 1500

# A run that never met one of these has not tested it.
EVENTS = [
    "cache_evictions",
    "cache_hits",
    "conflicts",
    "decompositions",
    "defined_variables",
    "failed_literals",
    "imported_hits",
    "leaves",
    "reductions",
    "refuted",
    "retreats",
    "tasks",
]


def random_settings(rng, search):
    settings = search.Settings()
    settings.count_only = rng.random() < 0.5
    settings.worth_sharing = rng.choice([0, 1000])
    settings.strategy = rng.choice(list(search.Strategy.__members__.values()))
    settings.n0 = rng.choice([-1, 0, 0, 1, 2, 3, 5, 9, 20])
    settings.memory = rng.choice([1, 2000, 1 << 20])
    settings.patience = rng.choice([1, 300, 10_000, 2_000_000])
    settings.deepest_hand_back = rng.choice([0, 200, 10**6])
    settings.learned_clauses = rng.choice([0, 4, 2000])
    if rng.random() < 0.4:
        settings.task_budget = rng.choice([1, 2, 5, 30])
    for technique in TECHNIQUES:
        if rng.random() < 0.25:
            settings.switch_off(technique)
    return settings


def fragments(rng, search, formula, settings, events):
    """Runs a job on a few engines, which take tasks in any order and stop at any moment."""
    from cofactor.common.tasks import ROOT
    from cofactor.worker.engine import unpack

    plan = search.make_plan(formula.variables, formula.literals, formula.projection, settings, 60)
    engines = [search.Search(plan, settings) for _ in range(rng.randint(1, 3))]
    longest_slice = rng.choice([1000, 10_000, 10**9])
    waiting, known = [ROOT], {ROOT.id}
    while waiting:
        task = waiting.pop(rng.randrange(len(waiting)))
        number = rng.randrange(len(engines))
        engine = engines[number]
        engine.start(task.payload)
        for _ in range(2):
            engine.run_ticks(rng.randrange(longest_slice))
            rng.choice(engines).import_counts(rng.choice(engines).export_counts())
        fragment, children = unpack(engine.hand_back(), task, str(number))
        yield fragment
        waiting += [child for child in children if child.id not in known]
        known.update(fragment.children)
    events["tasks"] += len(known) - 1
    for engine in engines:
        events.update(engine.statistics)


def compare(seed, events):
    """Returns False if the seed's formula has too many solutions for the oracle."""
    from cofactor.coordinator.answer import Answer
    from cofactor.coordinator.solutions import Solutions
    from cofactor.kernel import search
    from support.oracle import blocking_clauses
    from support.structured import structured_formula

    rng = random.Random(seed)
    formula = structured_formula(rng)
    expected = blocking_clauses(formula, MOST_SOLUTIONS)
    if expected is None:
        return False
    settings = random_settings(rng, search)
    answer, streamed = Answer(formula, settings.count_only), []
    for fragment in fragments(rng, search, formula, settings, events):
        answer.add(fragment)
        if rng.random() < 0.1:
            assert answer.count <= len(expected), f"seed {seed}: the lower bound is too high"
            if not settings.count_only:
                streamed += Solutions(formula, answer.news())
    assert answer.complete, f"seed {seed}: a hole is left"
    assert answer.count == len(expected), f"seed {seed}: {answer.count}, not {len(expected)}"
    if not settings.count_only:
        streamed += Solutions(formula, answer.news())
        assert sorted(map(tuple, streamed)) == sorted(expected), f"seed {seed}: another set"
    return True


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("formulas", type=int)
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--kernel", help="a build of cofactor.kernel.search to use instead")
    arguments = parser.parse_args()
    # This is why the other imports wait.
    if arguments.kernel:
        spec = importlib.util.spec_from_file_location("cofactor.kernel.search", arguments.kernel)
        sys.modules[spec.name] = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(sys.modules[spec.name])

    events, compared, seed = Counter(), 0, arguments.first_seed
    while compared < arguments.formulas:
        compared += compare(seed, events)
        seed += 1
    missing = [event for event in EVENTS if not events[event]]
    assert not missing, f"never happened: {missing}"
    print(f"{compared} formulas agree (seeds {arguments.first_seed} to {seed - 1})")
    print(", ".join(f"{events[event]} {event}" for event in EVENTS))


if __name__ == "__main__":
    main()
