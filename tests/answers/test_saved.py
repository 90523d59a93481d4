"""Saved graphs: they answer with no search, and any change to one is refused."""

import random
import resource

import pytest

import cofactor as api
from support.oracle import formula_of
from support.processes import cofactor, rows
from support.puzzles import queens, queens_solutions, write_cnf

BICYCLE = "examples/bicycle.cnf"


@pytest.fixture(scope="module")
def bicycle(tmp_path_factory):
    path = tmp_path_factory.mktemp("saved") / "bicycle.cofactor"
    cofactor("save", BICYCLE, "-o", path)
    return path


@pytest.mark.parametrize(
    "line",
    [
        "solve --names --format csv --offset 0",
        "count --assume 2",
        "sample -n 20 --seed 3",
        "marginals",
        "export",
    ],
)
def test_a_saved_graph_answers_as_its_formula_does(bicycle, line):
    command, *options = line.split()
    # Nothing listens at this address.
    from_graph = cofactor(command, bicycle, *options, "--redis", f"unix://{bicycle}.sock")
    assert from_graph.stdout == cofactor(command, BICYCLE, *options).stdout != ""


def test_results_and_python_read_it_too(bicycle):
    expected = list(api.solve(BICYCLE))
    assert rows(cofactor("results", bicycle).stdout) == list(map(tuple, expected))
    assert (
        list(api.load(bicycle)) == list(api.solve(bicycle)) == list(api.stream(bicycle)) == expected
    )
    assert api.load(bicycle).names == api.solve(BICYCLE).names
    assert api.count(bicycle, assume=[2]) == sum(2 in row for row in expected)


@pytest.mark.parametrize(
    "formula",
    [
        formula_of(0, []),
        formula_of(2, [[]]),
        formula_of(300, [[1, 2]]),
        formula_of(4, [[1, 2], [-2, 4]], [2, 4]),
        formula_of(2, [[1]], []),
    ],
)
def test_awkward_graphs_come_back(formula, tmp_path):
    found = api.solve(formula)
    found.save(tmp_path / "graph")
    loaded = api.load(tmp_path / "graph")
    assert (loaded.count, loaded.variables) == (found.count, found.variables)
    assert (loaded[:9], loaded[-9:]) == (found[:9], found[-9:])


def test_a_graph_larger_than_the_memory(tmp_path):
    source, path = write_cnf(queens(11), tmp_path / "queens.cnf"), tmp_path / "queens.cofactor"
    cofactor("save", source, "--memory", "256K", "-o", path)
    assert len(api.load(path)._segments) > 3
    shards = [rows(cofactor("solve", path, "--shard", f"{n}/2").stdout) for n in (1, 2)]
    assert sorted(shards[0] + shards[1]) == queens_solutions(11)


def test_every_cut_and_every_changed_byte_is_refused(tmp_path):
    path, rng = tmp_path / "small.cofactor", random.Random(0)
    api.solve([[1, 2], [-2, 3, 4]]).save(path)
    data = path.read_bytes()
    cuts = [data[:at] for at in range(len(data))]
    flips = [
        data[:at] + bytes([data[at] ^ rng.randint(1, 255)]) + data[at + 1 :]
        for at in range(len(data))
    ]
    for changed in [*cuts, *flips, data + b"\0", data + data]:
        path.write_bytes(changed)
        with pytest.raises(api.InputError, match="damaged"):
            api.load(path)
    for changed in (cuts[0], cuts[5], cuts[-1], flips[0], flips[12], flips[200]):
        path.write_bytes(changed)
        with pytest.raises(api.InputError, match="damaged"):
            api.count(path)


def test_a_save_that_fails_leaves_the_older_file(bicycle, tmp_path):
    path = tmp_path / "kept.cofactor"
    path.write_bytes(bicycle.read_bytes())

    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))

    result = cofactor("save", "examples/queens-8.cnf", "-o", path, code=1, preexec_fn=limit)
    assert "too large" in result.stderr
    assert list(tmp_path.iterdir()) == [path] and path.read_bytes() == bicycle.read_bytes()
    assert "cannot be .gz" in cofactor("save", BICYCLE, "-o", tmp_path / "x.gz", code=2).stderr
