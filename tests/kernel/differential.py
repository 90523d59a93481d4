"""Compares the native engine with python-sat on structured formulas, under random settings.

The tests run it briefly. For a long run: `make differential`.
"""

import argparse
import importlib.util
import math
import random
import sys
import tempfile
from collections import Counter
from itertools import chain

# Values under which small formulas meet what only large ones would.
TUNINGS = {
    "deepest_hand_back": [0, 200, 10**6],
    "diagram_garbage": [0, 20_000],
    "easy_ticks": [0, 0, 3 * 10**7],
    "first_round": [0, 0, 4 * 10**7],
    "learned_clauses": [0, 4, 2000],
    "narrow_cost": [0, 10**11],
    "narrow_vectors": [8, 100, 12_000],
    "path_lead": [0, 4],
    "patience": [1, 300, 10_000, 2_000_000],
    "plain_ticks": [0, 1, 100],
    "planning_share": [0, 0, 32],
    "race_solutions": [1, 256],
    "sharing_sample": [1, 5000],
    "small_net": [2, 8],
    "swept_ticks": [0, 10, 50, 500],
    "task_ticks": [1, 2_000_000, 2_000_000],
    "trial_ticks": [1, 1, 100, 3_000_000],
    "trivial_cost": [0, 0, 16],
    "useful_narrowness": [0, 2],
    "worth_sharing": [0, 1000],
}
MOST_SOLUTIONS = 1500
"""For python-sat. Of those with more, one in four is counted twice, under different settings."""
MOST_COUNTED = 1_000_000

# A run that never met one of these has not tested it.
EVENTS = [
    "cache_evictions",
    "cache_hits",
    "common_exclusions",
    "completed_by_solver",
    "completions",
    "conflicts",
    "decompositions",
    "defined_variables",
    "failed_literals",
    "forward_splits",
    "imported_hits",
    "larger_formulas",
    "leaves",
    "narrow_leaves",
    "narrow_recipes",
    "pure_literals",
    "reductions",
    "refuted",
    "retreats",
    "segments",
    "shared_caches",
    "twins",
    "tasks",
]
# The same for planning.
EVENTS += [
    "blocked_clauses",
    "checked sweep",
    "dangling_gates",
    "diagram_counts",
    "diagram_recipes",
    "forward",
    "forward-checked",
    "growths",
    "interleavings",
    "narrowed_trees",
    "pigeonhole_clauses",
    "races",
    "structural_paths",
    "supports",
]


def random_settings(rng, search):
    settings = search.Settings()
    settings.count_only = rng.random() < 0.35
    settings.detail = search.Detail.__members__[rng.choice(["SUPPORT"] * 3 + ["SHOWN", "EXPLICIT"])]
    settings.first_rows = rng.choice([None, None, 1, 100])
    if rng.random() < 0.6:
        settings.strategy = rng.choice(list(search.Strategy.__members__.values()))
    settings.n0 = rng.choice([-1, -1, -1, 0, 0, 1, 2, 3, 5, 9, 20])
    # Narrow leaves lie above the default n0, unless one is given.
    settings.tune(**dict.fromkeys(["counting_n0", "listing_n0", "weighted_n0"], rng.randint(0, 16)))
    settings.memory = rng.choice([1, 6000, 1 << 20])
    if rng.random() < 0.4:
        settings.task_budget = rng.choice([1, 2, 5, 30])
    settings.tune(**{name: rng.choice(values) for name, values in TUNINGS.items()})
    if rng.random() < 0.15:  # Else the search mostly finishes before the diagrams begin.
        settings.first_rows, settings.memory = None, 1 << 20
        settings.strategy, settings.task_budget = search.Strategy.AUTOMATIC, 2**64 - 1
        settings.tune(trial_ticks=1, trivial_cost=0, first_round=0, planning_share=0)
        settings.tune(longest_round=2, lookahead_variables=0, sweep_variables=0)
        settings.tune(useful_narrowness=0, narrow_leaves=0, diagram_lead=1e-9)
    if rng.random() < 0.1:  # Else few components are both too large for a table and narrow.
        settings.n0, settings.strategy = -1, search.Strategy.UNCHECKED
        settings.tune(listing_n0=rng.randint(1, 4), narrow_vectors=rng.choice([30, 300]))
    settings.tune(explicit_first=rng.random() < 0.2)
    settings.tune(ordering_ticks=100_000, narrowing_reward=30_000, path_ticks=200_000)
    settings.tune(interleaving_ticks=400_000)
    if rng.random() < 0.3:  # Else the first tree of a small formula is good enough.
        settings.tune(ordering_ticks_per_split=1000, ordering_tries=1, narrowest_to_improve=2)
    for name, (usual, least, most, _) in search.tuning_table().items():
        is_switch = (usual, least, most) == (1, 0, 1)
        if rng.random() < (0.25 if is_switch else 0.03):
            settings.tune(**{name: least})
    return settings


def engines_for(rng, search, plan, settings, events):
    """Those that count may be on one machine, with one cache."""
    engines = []
    settings.memory = search.cache_size(1, settings.memory)
    with tempfile.TemporaryFile() as file:
        file.truncate(settings.memory)
        for _ in range(rng.randint(1, 3)):
            shares = settings.count_only and rng.random() < 0.6
            settings.cache_file = file.fileno() if shares else None
            engines.append(search.Search(plan, settings))
            events["shared_caches"] += shares
    return engines


def fragments(rng, search, formula, settings, events, weights=None, core=math.inf):
    """Runs a job on a few engines, which take tasks in any order and stop at any moment.

    All but the first `core` fragments stand alone.
    """
    from cofactor.common.tasks import ROOT
    from cofactor.worker.engines.contract import unpack

    given, done = (formula.variables, formula.literals, formula.projection), {}
    plan = search.make_plan(*given, settings, 60, weights=weights, statistics=done)
    events.update(done, diagram_recipes="diagram_counts" in done and not settings.count_only)
    engines = engines_for(rng, search, plan, settings, events)
    longest_slice = rng.choice([1000, 10_000, 10**9])
    waiting, known = [ROOT], {ROOT.id}
    while waiting:
        task = waiting.pop(rng.randrange(len(waiting)))
        number = rng.randrange(len(engines))
        engine = engines[number]
        alone, core = core <= 0, core - 1
        if alone:
            engine.forget()
        engine.start(task.payload)
        for _ in range(2):
            engine.run_ticks(rng.randrange(longest_slice))
            rng.choice(engines).import_counts(rng.choice(engines).export_counts())
        fragment, children = unpack(
            engine.hand_back(rng.choice([0, 0, 0.25])), task, str(number), alone
        )
        yield fragment
        waiting += [child for child in children if child.id not in known]
        known.update(fragment.children)
    events["tasks"] += len(known) - 1
    for engine in engines:
        events.update(engine.statistics, engines=1)


def usual_count(formula):
    from cofactor.answers.answer import Tallied
    from cofactor.common.tasks import Options
    from cofactor.coordinator.run.launch import run_job

    answer = Tallied(formula)
    with run_job(formula, Options(count_only=True), workers=1) as updates:
        for fragment in chain.from_iterable(update.fragments for update in updates):
            answer.add(fragment)
    return answer.count


def assert_same_answers(rng, answer, expected, events, name):
    """What the graph itself says of its rows, with no other search."""
    from cofactor.api.solutions import Solutions

    segments, shown = answer.segments(), list(answer.formula.shown)
    whole = Solutions(answer.formula, segments)
    rows = list(whole)
    assert sorted(map(tuple, rows)) == sorted(expected), f"{name}: segments"
    if not rows:
        return
    for rank in rng.choices(range(len(rows)), k=3):
        assert whole[rank : rank + 2] == rows[rank : rank + 2], f"{name}: rank {rank}"
    assert all(row in rows for row in whole.sample(3, seed=1)), f"{name}: a sample"
    for dag in segments:
        plain, part = dag.rows(vectors=False), []
        while batch := plain.lists(300):
            part += batch
        assert part == list(Solutions(answer.formula, segments.of(dag))), f"{name}: no vectors"
        events["completed_by_solver"] += plain.solved > 0
        held = {
            v: total for v, total in zip(shown, dag.marginals(), strict=True) if total is not None
        }
        assert held.keys() == set(shown) - segments.dropped, f"{name}: dropped variables"
        totals = Counter(chain.from_iterable(part))
        assert held == {v: totals[v] for v in held}, f"{name}: marginals"
        literals = [rng.choice([v, -v]) for v in rng.sample(list(held), min(2, len(held)))]
        kept = Solutions(answer.formula, segments.of(dag.given(literals)))
        wanted = [row for row in part if set(literals).issubset(row)]
        assert sorted(kept) == sorted(wanted), f"{name}: given {literals}"
    events["completions"] += bool(segments.dropped)
    events["twins"] += not segments.dropped and not segments.is_explicit


def compare(seed, events):
    """Returns whether the seed's formula had few enough solutions for python-sat."""
    from cofactor.answers.answer import Answer, Tallied
    from cofactor.answers.feed import Feed
    from cofactor.api.solutions import Solutions
    from cofactor.kernel import search
    from support.oracle import blocking_clauses
    from support.structured import choice_formula, structured_formula

    rng = random.Random(seed)
    formula = choice_formula(rng) if rng.random() < 0.15 else structured_formula(rng)
    count = usual_count(formula)
    is_small = count <= MOST_SOLUTIONS
    if count > MOST_COUNTED or (not is_small and seed % 4):
        return False
    if is_small:
        expected = blocking_clauses(formula, count)
        assert expected is not None and len(expected) == count, f"seed {seed}: not {count}"
    else:
        events["larger_formulas"] += 1

    settings = random_settings(rng, search)
    is_listed = is_small and not settings.count_only
    answer = Tallied(formula) if settings.count_only else Answer(formula, core_bytes=1)
    feed = Feed(formula)
    streamed = []
    # With nothing shared, a job may take a task for each solution.
    core = rng.choice([1, 3, math.inf]) if is_listed else math.inf
    for number, fragment in enumerate(fragments(rng, search, formula, settings, events, core=core)):
        answer.add(fragment)
        if is_listed:
            feed.add(fragment)
        if rng.random() < 1 / (10 + number):  # Each look takes as long as the graph is large.
            assert answer.count <= count, f"seed {seed}: the lower bound is too high"
            if is_listed:
                streamed += Solutions(formula, feed.news())
    assert answer.complete, f"seed {seed}: a hole is left"
    assert answer.count == count, f"seed {seed}: {answer.count}, not {count}"
    if is_listed:
        streamed += Solutions(formula, feed.news())
        assert sorted(map(tuple, streamed)) == sorted(expected), f"seed {seed}: another set"
        assert_same_answers(rng, answer, expected, events, f"seed {seed}")
        events["segments"] += len(answer.segments()) - 1
    return is_small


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
