"""Whole solution sets of both engines and both splits, against brute force and python-sat."""

from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cofactor.answers.answer import Answer, Tallied
from cofactor.common.tasks import ROOT, Options
from cofactor.formats.input.load import load
from cofactor.worker.engines.factory import make_plan, open_engine
from support.graphs import found_in
from support.oracle import blocking_clauses, brute_force
from support.processes import cofactor, rows
from support.strategies import formulas

EXAMPLES = Path(__file__).parents[3] / "examples"
STRATEGIES = [("native", "block"), ("reference", "block"), ("reference", "clause")]


def answer_of(formula, options, rng, hand_back_early):
    """Two engines take the tasks in a random order, as two workers would."""
    plan = make_plan(formula, options)
    engines = [open_engine(plan, options) for _ in range(2)]
    answer = Tallied(formula) if options.count_only else Answer(formula)
    tasks, seen = [ROOT], {ROOT.id}
    while tasks:
        task, engine = tasks.pop(rng.randrange(len(tasks))), rng.choice(engines)
        engine.start(task)
        pauses = rng.randrange(30) if hand_back_early else -1
        while pauses and not engine.run(0):
            pauses -= 1
        fragment, children = engine.hand_back()
        assert task.id not in fragment.children
        answer.add(fragment)
        tasks += [child for child in children if child.id not in seen]
        seen.update(fragment.children)
    assert answer.complete
    return answer


@pytest.mark.parametrize(("engine", "split"), STRATEGIES)
@settings(max_examples=500, derandomize=True, deadline=None, database=None)
@given(
    formula=formulas(10),
    n0=st.sampled_from([0, 1, 2, 3, 5, None, 30]),
    task_budget=st.sampled_from([None, 1, 2, 5]),
    memory=st.sampled_from([None, 1000]),
    hand_back_early=st.booleans(),
    rng=st.randoms(use_true_random=True),
)
def test_the_exact_set(engine, split, formula, n0, task_budget, memory, hand_back_early, rng):
    expected = brute_force(formula)
    assert blocking_clauses(formula) == expected

    options = Options(engine, split, n0, task_budget, memory)
    found = answer_of(formula, options, rng, hand_back_early)
    assert sorted(map(tuple, found_in(found))) == sorted(expected)

    options = Options(engine, split, n0, task_budget, memory, count_only=True)
    assert answer_of(formula, options, rng, hand_back_early).count == found.count == len(expected)


@pytest.mark.parametrize("project", [None, "2-4,9-14"])
@pytest.mark.parametrize(("engine", "split"), STRATEGIES)
def test_the_exact_set_through_the_queue(engine, split, project):
    path = EXAMPLES / "bicycle.cnf"
    options = f"--engine {engine} --split {split} --n0 2 --task-budget 2 --workers 2".split()
    output = cofactor("solve", path, *options, *(["--project", project] if project else [])).stdout
    assert sorted(rows(output)) == sorted(blocking_clauses(load(path, project=project)))
