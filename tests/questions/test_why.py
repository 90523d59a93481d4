"""Each reason is checked by python-sat to be sufficient, and to need each of its lines."""

import json
import random
from itertools import combinations
from pathlib import Path

import pytest
from pysat.solvers import Glucose4

import cofactor
from cofactor.formats.input.load import load
from support.formulas import in_order, random_formula, solutions_of
from support.oracle import formula_of
from support.processes import cofactor as command
from support.puzzles import write_cnf

CASES = Path(__file__).parents[1] / "cases"
BICYCLE = Path(__file__).parents[2] / "examples" / "bicycle.cnf"


def check(groups, denial):
    """Each group has the clauses of one line."""

    def has_solution(some):
        with Glucose4() as solver:
            for clause in (*denial, *(clause for group in some for clause in group)):
                solver.add_clause(clause)
            return solver.solve()

    assert not has_solution(groups)
    assert all(has_solution(groups[:i] + groups[i + 1 :]) for i in range(len(groups)))


def clauses_of(text, variables, names=None):
    """One clause against each row that the expression rules out."""
    allowed = set(in_order(cofactor.solve([], where=text, variables=variables, names=names)))
    return [
        [-x for x in row] for row in solutions_of(formula_of(variables, [])) if row not in allowed
    ]


def test_random_clauses_by_their_lines():
    forced = 0
    for seed in range(200):
        rng = random.Random(seed)
        formula = random_formula(rng, 7, constraints=False)
        clauses, assumed = list(formula.clauses()), [rng.choice((1, -1))]
        claim = rng.choice((0, formula.variables, -formula.variables))
        lines = ["c a comment", f"p cnf {formula.variables} {len(clauses)}"]
        lines += (" ".join(map(str, [*clause, 0])) for clause in clauses)
        text = f"{'!' * (claim < 0)}#{abs(claim)}" if claim else None
        try:
            reasons = cofactor.why("\n".join(lines) + "\n", text, assume=assumed)
        except cofactor.NotForcedError as error:
            assert all(set(one) & set(error.solution) for one in [*clauses, assumed]), seed
            assert claim not in error.solution, seed
            continue
        forced += 1
        groups = [
            [assumed if file == "--assume" else clauses[line - 3]] for file, line, _ in reasons
        ]
        check(groups, [[-claim]] if claim else [])
    assert forced > 50


def test_the_texts_of_random_constraints_are_reasons():
    for seed in range(60):
        formula = random_formula(random.Random(seed), 5)
        for literal in cofactor.solve(formula, workers=1).backbone()[:1]:
            reasons = cofactor.why(formula, f"{'!' * (literal < 0)}#{abs(literal)}")
            check([clauses_of(one.text, formula.variables) for one in reasons], [[-literal]])


def test_a_feature_model_in_its_own_words():
    path = CASES / "camp.uvl"
    numbers = {name: v for v, name in load(path).names.items()}
    grill, tent, hammock, fly = map(numbers.get, ("Grill", "Tent", "Hammock", "Rain fly"))
    meanings = {
        2: [[1]],
        4: [[-1, 2], [-2, 1]],
        5: [[-2, tent, hammock], [-tent, -hammock]],
        16: [[-hammock, fly]],
        18: [[-grill, -tent]],
        19: [[-grill, -fly]],
    }
    lines = command("why", path, "!Grill").stdout.splitlines()
    reasons = cofactor.why(path, "!Grill")
    assert lines == list(map(str, reasons))
    assert lines[-1] == f'{path}:19: Grill => !"Rain fly"'
    check([meanings[one.line] for one in reasons], [[grill]])


def test_a_clause_has_its_names_and_line_also_from_stdin():
    text = BICYCLE.read_text()
    output = command("why", "-", "--assume", "Motor", "--where", "!Battery", input=text).stdout
    line = text.splitlines().index("-9 10 0") + 1
    assert [one.split(":", 1)[1] for one in output.splitlines()] == [
        f"{line}: !Motor | Battery",
        "1: Motor",
        "1: !Battery",
    ]
    check([[[-9, 10]], [[9]], [[-10]]], [])


@pytest.mark.parametrize(
    ("text", "lines"),
    [
        ("p cnf 3 4\n1 2\n 3 0 -1 0\nx 2 3 0\nx -2 3 0\n", [4, 5]),
        ("p cnf+ 3 3\n1 2 3 >= 1\n1 2 3 <= 1\n1 2 3 >= 2\n", [3, 4]),
        ("p knf 3 3\n-1 0\nk 2 1 2 3 0\n-2\n0\n", [2, 3, 4]),
    ],
)
def test_the_lines_of_constraints(text, lines):
    reasons = cofactor.why(text)
    assert [one.line for one in reasons] == lines
    check([clauses_of(one.text, 3) for one in reasons], [])


def test_a_saved_graph_and_expressions_alone(tmp_path):
    cofactor.solve([[1, 2], [3, 4], [-2]]).save(path := tmp_path / "saved.cofactor")
    assert [one.text for one in cofactor.why(path, "#1")] == ["#1 | #2", "!#2"]
    check([[[1, 2]], [[-2]]], [[-1]])
    assert [one.line for one in cofactor.why(None, "b", where=["a", "c", "a => b"])] == [1, 3]
    check([[[1]], [[-1, 2]]], [[-2]])


def test_what_is_not_so_gets_a_solution():
    result = command("why", CASES / "camp.uvl", "Tent", code=1)
    assert result.stdout.startswith("v Camp Shelter -Tent Hammock") and "not so" in result.stderr
    assert "Grill" in command("why", CASES / "camp.uvl", "!Gril", code=2).stderr


def test_why_obeys_the_timeout(tmp_path):
    holes = range(14)
    pigeons = [[14 * pigeon + hole + 1 for hole in holes] for pigeon in range(15)]
    clashes = [[-a[hole], -b[hole]] for a, b in combinations(pigeons, 2) for hole in holes]
    path = write_cnf(formula_of(210, pigeons + clashes), tmp_path / "f.cnf")
    assert command("why", path, "--timeout", 0.3, code=3).stdout == ""


@pytest.mark.parametrize("name", ["count", "solve", "marginals", "sample", "cover", "analyze"])
def test_no_solution_points_to_why(name):
    assert "cofactor why" in command(name, CASES / "24b-unsat.cnf").stderr


@pytest.mark.parametrize("name", ["marginals", "analyze"])
def test_a_dead_variable_points_to_why(name):
    assert "cofactor why SOURCE '!Grill'" in command(name, CASES / "camp.uvl").stderr


def test_backbones_and_atomic_sets():
    for seed in range(200):
        formula = random_formula(random.Random(seed), 9)
        found, truth = cofactor.solve(formula, workers=1), solutions_of(formula)
        backbone = sorted(set.intersection(*map(set, truth or [()])), key=abs)
        groups = {}
        for v in formula.shown if truth else ():
            if v not in backbone and -v not in backbone:
                groups.setdefault(tuple(v in row for row in truth), []).append(v)
        assert found.backbone() == backbone, seed
        assert found.atomic_sets() == [group for group in groups.values() if len(group) > 1], seed


def test_analyze():
    arguments = "analyze", CASES / "camp.uvl"
    assert json.loads(command(*arguments, "--json").stdout) == {
        "count": 9,
        "always": ["Camp", "Shelter"],
        "never": ["Grill"],
        "atomic_sets": [["Kitchen", "Stove"]],
    }
    text = "count 9\nalways Camp Shelter\nnever Grill\natomic_set Kitchen Stove\n"
    assert command(*arguments).stdout == text
