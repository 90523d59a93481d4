"""Jobs that earlier releases stored still open, and still finish."""

import json
import pickle
from pathlib import Path

import pytest
from stored import dump
from stored.make import FORMULA

import cofactor
from cofactor.common.store import keys, records
from support.oracle import brute_force

FOLDER = Path(__file__).parent


@pytest.mark.parametrize("version", range(1, records.VERSION + 1))
@pytest.mark.parametrize("name", ["finished", "half-finished"])
def test_a_stored_job_gives_the_exact_set(cluster, version, name):
    redis = cluster.server.redis
    dump.restore(redis, FOLDER / f"v{version}-{name}.msgpack")
    jobs = cluster.run(cluster.client.jobs())
    assert len(jobs) == (4 if version < 3 else 5)
    for job in jobs:
        status = cluster.status(job)
        assert status.tasks_done > 0 and (status.state == "done") == (name == "finished")

    cluster.start_workers()
    for job in jobs:
        formula, options = redis.hmget(keys.INPUTS % job.id, "formula", "options")
        expected = sorted(brute_force(records.unpack_formula(formula)))
        cluster.run(job.resume())
        assert cluster.run(job.wait()).count == len(expected) > 100
        if not records.unpack_options(options).count_only:
            assert cluster.solutions(job) == expected


@pytest.mark.parametrize("version", range(2, records.VERSION + 1))
def test_stored_archives_and_saved_graphs_give_the_exact_set(cluster, home, version):
    dump.restore(cluster.server.redis, FOLDER / f"v{version}-archived.msgpack")
    dump.restore_files(home, FOLDER / f"v{version}-files.msgpack")
    expected = sorted(brute_force(FORMULA))
    saved = cofactor.load(home / "saved.cofactor")
    assert sorted(map(tuple, saved)) == expected and len(saved._segments) > 3

    finished, half = cluster.run(cluster.client.jobs())
    # Shards that were taken from an archive must still fit together.
    assert list(cofactor.load(home / "archive" / finished.id)) == list(saved)
    assert cluster.server.redis.llen(keys.PARTS % half.id) > 1
    assert cluster.run(half.resume()) == "queued"
    cluster.work(10**9)
    assert sorted(map(tuple, cofactor.load(home / "archive" / half.id))) == expected


@pytest.mark.parametrize("version", range(3, records.VERSION + 1))
def test_stored_completions_and_recipes_give_the_same_rows_in_the_same_order(tmp_path, version):
    dump.restore_files(tmp_path, FOLDER / f"v{version}-graphs.msgpack")
    graphs = {path: cofactor.load(path) for path in tmp_path.glob("*.cofactor")}
    assert len(graphs) == 5
    for path, found in graphs.items():
        assert not found._segments.is_explicit
        assert list(found) == json.loads(path.with_suffix(".json").read_text())


def test_an_invitation_to_race_a_plan_is_dropped(cluster):
    """Workers of 0.1.0 left these in the queue, with a number in place of a task."""
    job = cluster.submit(FORMULA)
    cluster.server.redis.lpush(keys.QUEUE, keys.RQ_ID % (job.id, 1))
    cluster.work(10**9)
    assert cluster.solutions(job) == sorted(brute_force(FORMULA))


def test_a_pickle_of_the_second_release_finds_its_way(tmp_path):
    dump.restore_files(tmp_path, FOLDER / "v2-files.msgpack")
    owner = pickle.loads(b"ccofactor.coordinator.answer.solutions\nSolutions\n.")
    found = owner._unpickle((tmp_path / "saved.cofactor").read_bytes(), False)
    assert sorted(map(tuple, found)) == sorted(brute_force(FORMULA))
    assert pickle.loads(b"ccofactor.coordinator.api\ncount\n.") is cofactor.count
