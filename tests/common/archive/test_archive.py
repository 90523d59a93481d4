"""Jobs whose parts leave Redis, for a folder or for a real S3 server."""

import shutil
import sys

import pytest

import cofactor as api
from cofactor.common.store import keys
from support.oracle import formula_of
from support.processes import cofactor, rows
from support.puzzles import are_all_twelve_queens, queens, queens_solutions, write_cnf

SMALL = 256 << 10


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "archive"


def finish(cluster, job):
    cluster.work(10**9)
    assert (status := cluster.status(job)).state == "done", status


def test_the_archive_alone_answers_every_question(start_server, start_cluster, folder, kind):
    cluster = start_cluster(start_server(kind))
    job = cluster.submit(queens(11), archive=folder, memory=SMALL)
    cluster.start_workers(2)
    status = cluster.run(job.wait())
    assert (status.count, status.tasks_open) == (2680, 0)
    from_job = list(cluster.run(job.results()))
    assert not cluster.server.scan("*:leaves:*") and not cluster.server.scan("*:nodes")
    assert cluster.server.redis.llen(keys.LOG % job.id) == 1 < status.tasks_done
    cluster.server.kill()

    url, expected = folder / job.id, queens_solutions(11)
    found = api.load(url)
    assert len(found._segments) > 2 and list(found) == from_job
    assert sorted(map(tuple, found)) == expected
    assert found.marginals() == {v: sum(v in row for row in expected) for v in range(1, 122)}
    assert set(map(tuple, found.sample(50))) <= set(expected)
    assert cofactor("count", url).stdout == "2680\n"
    shard = cofactor("results", url, "--shard", "2/2", "--offset", 7, "--memory", "1G")
    assert rows(shard.stdout) == list(map(tuple, from_job[1347:]))


@pytest.mark.parametrize(
    ("formula", "options", "count"),
    [
        (formula_of(70, [[1, 2]]), {}, 3 << 68),
        (formula_of(1, [[1], [-1]]), {}, 0),
        (queens(8), {"count_only": True, "task_budget": 9}, 92),
        (queens(7), {"engine": "reference", "memory": 1}, 40),
    ],
)
def test_any_kind_of_job_is_sealed(cluster, folder, formula, options, count):
    finish(cluster, job := cluster.submit(formula, archive=folder, **options))
    assert api.count(folder / job.id) == cluster.status(job).count == count
    if options.get("count_only"):
        assert "only its count" in cofactor("results", folder / job.id, code=2).stderr
    else:
        assert api.load(folder / job.id).count == count


def test_a_job_that_is_settled_early_is_sealed_too(cluster, folder):
    """Pigeons that do not fit, beside queens that would take for ever."""
    seats = [[401 + 3 * pigeon + hole for hole in range(3)] for pigeon in range(4)]
    apart = [[-a[h], -b[h]] for h in range(3) for a in seats for b in seats if a < b]
    formula = formula_of(412, [*seats, *apart, *queens(20).clauses()])
    job = cluster.submit(formula, archive=folder, engine="reference", task_budget=1, n0=0)
    cluster.start_workers()
    assert cluster.run(job.wait()).count == api.count(folder / job.id) == 0


def test_a_half_done_job_is_read_from_both_places_and_goes_on(cluster, folder):
    job = cluster.submit(queens(11), archive=folder, memory=SMALL)
    redis = cluster.server.redis
    while redis.llen(keys.PARTS % job.id) < 3 or not cluster.server.scan("*:nodes"):
        cluster.work(1)
    cluster.run(job.cancel())
    so_far = rows(cluster.command("results", job.id, code=3).stdout)
    assert 500 < len(set(so_far)) == len(so_far) and set(so_far) < set(queens_solutions(11))
    assert "not finished" in cofactor("count", folder / job.id, code=3).stderr
    cluster.run(job.resume())
    finish(cluster, job)
    assert cluster.solutions(job) == queens_solutions(11)


def test_a_job_has_no_shards_until_its_last_part_has_moved(cluster, folder):
    job, redis = cluster.submit(queens(10), archive=folder, memory=SMALL), cluster.server.redis
    while cluster.status(job).lower_bound < 724 or redis.hlen(keys.OPEN % job.id) > 1:
        cluster.work(1)
    assert cluster.command("results", job.id, "--shard", "1/2", code=3).stdout == ""
    finish(cluster, job)
    assert len(rows(cluster.command("results", job.id, "--shard", "1/2").stdout)) == 362


def test_deleting_leaves_a_users_own_files(cluster, folder):
    finish(cluster, job := cluster.submit(queens(8), archive=folder))
    (folder / job.id / "shard.part").write_text("mine")
    (folder / job.id / ".manifest.0a1b2c3d.tmp").write_text("litter")
    cofactor("delete", folder / job.id)
    assert [file.name for file in (folder / job.id).iterdir()] == ["shard.part"]


def test_a_server_that_fills_up_makes_the_workers_wait(cluster, folder):
    job = cluster.submit(queens(12), archive=folder, memory=4 << 20)
    cluster.work(1)
    redis = cluster.server.redis
    redis.config_set("maxmemory", 1)
    cluster.work(1)
    assert redis.hexists(keys.JOB % job.id, "held")
    cluster.work(1)
    assert not cluster.server.scan("*:nodes") and cluster.status(job).state == "running"
    cluster.work(1)
    assert "Redis is full" in cluster.status(job).error  # Nothing is left to move.
    redis.config_set("maxmemory", 0)
    cluster.run(job.resume())
    finish(cluster, job)
    assert are_all_twelve_queens(cluster.solutions(job))


def test_an_archive_that_is_not_shared_stops_the_job_until_it_is(cluster, folder, tmp_path):
    job = cluster.submit(queens(11), archive=folder, memory=SMALL)
    folder.rename(tmp_path / "elsewhere")
    cluster.work(10**9)
    error = cluster.status(job).error
    assert "share the folder" in error and f"cofactor resume {job.id}" in error
    assert not folder.exists()
    (tmp_path / "elsewhere").rename(folder)
    cluster.run(job.resume())
    finish(cluster, job)
    assert cluster.solutions(job) == queens_solutions(11)


def test_a_full_archive_stops_the_job_until_there_is_room(cluster, folder):
    job = cluster.submit(queens(11), archive=folder, memory=SMALL)
    limit = "import resource, runpy; resource.setrlimit(resource.RLIMIT_FSIZE, (9000, 9000)); "
    prefix = [sys.executable, "-c", limit + "runpy.run_module('cofactor', run_name='__main__')"]
    workers = cluster.start_workers(prefix=prefix)
    assert "is full" in cluster.run(job.wait()).error
    workers.kill()
    cluster.run(job.resume())
    cluster.start_workers()
    assert cluster.solutions(job) == queens_solutions(11)


def test_a_part_that_is_changed_or_missing_is_never_read_past(cluster, folder):
    finish(cluster, job := cluster.submit(queens(11), archive=folder, memory=SMALL))
    url = folder / job.id
    files = sorted(url.iterdir())
    for file in files:
        data = file.read_bytes()
        other = next(f for f in files if f != file).read_bytes()
        for changed in (data[:-1], data[:40] + b"?" + data[41:], data[:-1] + b"\xfe", other):
            file.write_bytes(changed)
            with pytest.raises(api.JobError, match="damaged"):
                list(api.load(url))
        file.write_bytes(data)
    files[2].unlink()
    assert "missing or damaged" in cofactor("results", url, code=1).stderr


def test_an_archive_that_has_lost_one_file_says_which(cluster, folder):
    finish(cluster, job := cluster.submit(queens(6), archive=folder))
    (folder / job.id / "job").unlink()
    assert "lacks its file `job`" in cofactor("count", folder / job.id, code=1).stderr
    assert "there is no" in cofactor("count", folder / "0123456789ab", code=1).stderr


def test_litter_is_no_answer_and_goes_with_the_job(cluster, folder):
    finish(cluster, job := cluster.submit(queens(11), archive=folder, memory=SMALL))
    part = sorted((folder / job.id).glob("*.part"))[1]
    shutil.copy(part, part.with_name("9" + part.name[1:]))
    assert sorted(map(tuple, api.load(folder / job.id))) == queens_solutions(11)
    found = cluster.run(job.results())
    cluster.command("delete", job.id)
    assert not any(folder.iterdir()) and cluster.server.scan("cofactor:job*") == []
    assert sorted(map(tuple, found)) == queens_solutions(11)


def test_a_job_whose_archive_is_out_of_reach_is_deleted_in_two_steps(cluster, folder, tmp_path):
    job = cluster.submit([[1]], archive=folder)
    folder.rename(tmp_path / "elsewhere")
    assert f"cofactor delete {folder}/{job.id}" in cluster.command("delete", job.id, code=1).stderr
    (tmp_path / "elsewhere").rename(folder)
    cofactor("delete", folder / job.id)
    assert not any(folder.iterdir()) and cluster.server.scan("cofactor:job*") == []


@pytest.mark.parametrize(
    "url", ["http://example.org/x", "s3://key:secret@bucket", "zip://a::s3://b"]
)
def test_only_folders_and_buckets_are_archives(cluster, url):
    with pytest.raises(api.InputError, match="a folder or s3://") as refusal:
        cluster.submit([[1]], archive=url)
    assert "secret" not in str(refusal.value)


def test_the_local_cluster_archives_by_itself_and_its_home_can_move(home, tmp_path, monkeypatch):
    source = write_cnf(queens(11), tmp_path / "queens.cnf")
    job = cofactor("submit", source, "--memory", "256K").stdout.strip()
    assert cofactor("results", job, "--wait", "--count").stdout == "2680\n"
    assert (home / "archive" / job / "manifest").exists()
    cofactor("down")
    monkeypatch.setenv("COFACTOR_HOME", str(home.rename(tmp_path / "moved")))
    assert sorted(rows(cofactor("results", job).stdout)) == queens_solutions(11)
