"""Set algebra, `where`, `project` and `diff`, against Python's own sets."""

import operator
import random
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

import cofactor
from support import models
from support.formulas import in_order, random_formula, solutions_of
from support.oracle import formula_of
from support.processes import cofactor as command
from support.processes import rows
from support.puzzles import endless, write_cnf
from support.weights import total_weight, with_random_weights

CASES = Path(__file__).parents[1] / "cases"


def solved(source, **options):
    return cofactor.solve(source, workers=1, **options)


def true_sets(solutions, names):
    sets = [frozenset(names.get(x, x) for x in row if x > 0) for row in solutions]
    assert len(sets) == len(set(sets))
    return set(sets)


def two_versions(seed):
    rng = random.Random(seed)
    old, new = random_formula(rng, 6), random_formula(rng, 6)
    if seed % 2 and new.variables >= old.variables:
        new = replace(
            new,
            literals=old.literals
            + new.literals[: new.literals.count(0) and new.literals.index(0) + 1],
        )
    if seed % 3:
        return old, new
    named = [dict(enumerate(rng.sample("abcdefg", one.variables), 1)) for one in (old, new)]
    return replace(old, names=named[0]), replace(new, names=named[1])


def test_set_algebra():
    for seed in range(80):
        versions = two_versions(seed)
        a, b = map(solved, versions)
        ours, theirs = (true_sets(solutions_of(one), one.names) for one in versions)
        for combine in (operator.and_, operator.or_, operator.sub, operator.xor):
            found = combine(a, b)
            assert true_sets(found, found.names) == combine(ours, theirs), (seed, combine)
        assert (a <= b, a >= b, a < b) == (ours <= theirs, ours >= theirs, ours < theirs), seed
        assert a.equals(b) == (ours == theirs), seed
        assert ((a - b) | (a & b)).equals(a), seed


def test_no_operation_lists():
    a = solved([[v, v + 1] for v in range(1, 300, 2)])
    b = solved([[v, v + 1] for v in range(3, 300, 2)])
    assert (b - a).count == 3**149 and a <= b and (a ^ b).equals(b - a)
    hidden = solved([[v, 301] for v in (1, 2)] + [[-301, 3]], project=range(1, 301))
    assert (a - hidden).count == 2 * 3**148


def test_equality_stays_identity():
    a, b = solved([[1, 2]]), solved([[1, 2]])
    assert a.equals(b) and a != b and len({a, b}) == 2
    with pytest.raises(TypeError):
        a - [[1, 2]]
    with pytest.raises(cofactor.InputError):
        a.equals([[1, 2]])


def test_weights_carry_over_by_name():
    a = solved("p cnf 2 1\nc 1 x\nc 2 y\nc p weight 1 0.25 0\nc p weight -1 0.75 0\n1 2 0\n")
    b = solved("p cnf 2 1\nc 1 z\nc 2 x\nc p weight 1 0.5 0\nc p weight -1 0.5 0\n1 0\n")
    assert (a - b).weight() == a.weight() / 2 == Fraction(5, 8)


def test_where_and_project():
    for seed in range(150):
        rng = random.Random(seed)
        formula = random_formula(rng, 9)
        if not formula.shown:
            continue
        formula = with_random_weights(formula, rng)
        found, truth = solved(formula, n0=rng.choice((None, 0, 3))), solutions_of(formula)
        clauses = [
            [rng.choice((1, -1)) * rng.choice(formula.shown) for _ in range(rng.randint(1, 4))]
            for _ in range(rng.randint(1, 3))
        ]
        texts = [" | ".join(f"{'!' * (x < 0)}#{abs(x)}" for x in clause) for clause in clauses]
        kept = [row for row in truth if all(set(clause) & set(row) for clause in clauses)]
        assert in_order(found.where(texts)) == kept, seed
        assert found.where(texts).weight() == total_weight(formula, kept), seed

        few = rng.sample(formula.shown, rng.randint(1, len(formula.shown)))
        total = " + ".join(f"#{v}" for v in few)
        expected = [row for row in truth if len(set(few) & set(row)) != 2]
        assert in_order(found.where(f"{total} != 2")) == expected, seed
        plain = solved(replace(formula, weights=None))
        assert in_order(plain.project(few)) == in_order(
            {tuple(x for x in row if abs(x) in few) for row in truth}
        )


@pytest.mark.parametrize("kind", [models.uvl, models.bnet])
def test_models_against_one_another(kind):
    for seed in range(15):
        a, b = (solved(kind(random.Random(seed + step)).content.encode()) for step in (0, 100))
        ours, theirs = true_sets(a, a.names), true_sets(b, b.names)
        assert true_sets(a ^ b, (a ^ b).names) == ours ^ theirs, seed


def test_a_clause_on_a_saved_graph_needs_no_search(tmp_path):
    solved([[1, 2], [2, 3, 4]]).save(path := tmp_path / "saved.cofactor")
    result = command("count", path, "--where", "#1 => !#3")
    assert (result.stdout, result.stderr) == ("7\n", "")


def test_diff_tells_examples_and_lists():
    old, new = CASES / "camp.uvl", CASES / "camp-2.uvl"
    result = command("diff", old, new)
    assert result.stderr.startswith("cofactor: added, for example: Camp Shelter Hammock")
    assert "Grill" in result.stderr and "removed" not in result.stderr
    added = set(in_order(solved(new))) - set(in_order(solved(old)))
    assert in_order(rows(command("diff", old, new, "--added").stdout)) == in_order(added)
    assert rows(command("diff", old, new, "--removed").stdout) == []
    assert "one at a time" in command("diff", old, new, "--added", "--removed", code=2).stderr


def test_diff_of_a_projected_graph_on_workers(tmp_path):
    old = formula_of(7, [[1, 6], [-6, 2, 7], [-7, 3], [4, 5, -1]], range(1, 6))
    new = formula_of(7, [[1, 6], [-6, 2], [7, 4], [-7, -5, 3]], range(1, 6))
    solved(old).save(saved := tmp_path / "old.cofactor")
    (path := tmp_path / "new.cnf").write_text(cofactor.convert(new))
    arguments = "diff", saved, path
    ours, theirs = set(solutions_of(old)), set(solutions_of(new))
    sizes = len(ours - theirs), len(theirs - ours), len(ours & theirs)
    assert all(sizes) and command(*arguments).stdout == "removed {}\nadded {}\nkept {}\n".format(
        *sizes
    )
    listed = command(*arguments, "--removed", "--workers", 2, "--task-budget", 1, "--n0", 0).stdout
    assert in_order(rows(listed)) == in_order(ours - theirs)


def test_diff_obeys_the_timeout(tmp_path):
    path = write_cnf(endless(), tmp_path / "f.cnf")
    result = command("diff", path, CASES / "either.cnf", "--timeout", 0.5, "--workers", 1, code=3)
    assert result.stdout == "" and "time ran out" in result.stderr


def test_a_clause_on_a_graph_with_recipes():
    """Such a graph is too large for brute force, so a new search is the oracle."""
    rng = random.Random(2)
    clauses = [[rng.choice((v, -v)) for v in rng.sample(range(1, 71), 3)] for _ in range(150)]
    found = solved(clauses)
    assert not found._segments.is_explicit
    clause = [x for x in (3, -20, 41, -55) if abs(x) not in found._segments.dropped]
    part = found.where(" | ".join(f"{'!' * (x < 0)}#{abs(x)}" for x in clause))
    assert part.count == cofactor.count([*clauses, clause], workers=1) < found.count
    for row in map(set, part.sample(5, seed=1)):
        assert all(row.intersection(one) for one in [*clauses, clause])
