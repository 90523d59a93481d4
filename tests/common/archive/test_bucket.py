"""Archives in real S3 servers."""

import multiprocessing
from contextlib import closing

import pytest
import redis
from rq import suspension

import cofactor as api
from cofactor.common.archive.bucket import Bucket
from cofactor.coordinator.cluster.local import LocalCluster
from support.oracle import formula_of
from support.processes import cofactor, rows
from support.puzzles import queens, queens_solutions, write_cnf
from support.s3 import KEY, SECRET, S3Server, minio


@pytest.fixture(scope="module")
def strict_server(tmp_path_factory):
    with closing(S3Server(tmp_path_factory.mktemp("s3") / "minio", minio)) as server:
        yield server


@pytest.fixture
def s3(strict_server, monkeypatch):
    for name, value in strict_server.environment.items():
        monkeypatch.setenv(name, value)
    return strict_server


def archived(cluster, s3, formula):
    job = cluster.submit(formula, archive=s3.url)
    cluster.work(10**9)
    return f"{s3.url}/{job.id}"


@pytest.mark.parametrize(
    ("formula", "solutions"),
    [(formula_of(1, [[1], [-1]]), []), (formula_of(0, []), [()]), (queens(6), queens_solutions(6))],
    ids=["unsatisfiable", "empty", "queens"],
)
def test_a_job_of_any_size_is_read_back(cluster, s3, formula, solutions):
    assert sorted(map(tuple, api.load(archived(cluster, s3, formula)))) == solutions


def test_a_range_past_the_end_is_cut_as_in_a_file(s3):
    bucket = Bucket(f"{s3.url}/ranges")
    bucket.write("digits", [b"0123"])
    for start, end in [(0, 0), (2, 2), (1, 3), (2, 9), (4, 4), (4, 9), (7, 9)]:
        assert bucket.read("digits", start, end) == b"0123"[start:end]


def test_a_lost_file_is_named(cluster, s3):
    s3.files().rm_file((url := archived(cluster, s3, queens(6))) + "/job")
    with pytest.raises(api.JobError, match="lacks its file `job`"):
        api.load(url)
    with pytest.raises(api.JobError, match="there is no"):
        api.load(f"{s3.url}/0123456789ab")


def test_deleting_from_a_bucket_that_is_not_there_is_no_success(cluster, s3):
    s3.files().mkdir("brief")
    kept, lost = (cluster.submit([[1]], archive="s3://brief") for _ in range(2))
    s3.files().rm_file(f"brief/{kept.id}/job")
    cluster.run(kept.delete())  # An empty folder is no missing bucket.
    s3.files().rm("brief", recursive=True)
    with pytest.raises(api.JobError, match=f"cofactor delete s3://brief/{lost.id}"):
        cluster.run(lost.delete())


def test_a_running_worker_takes_credentials_that_were_mended(cluster, s3, tmp_path, monkeypatch):
    job = cluster.submit(queens(6), archive=s3.url)
    file, text = (
        tmp_path / "credentials",
        "[default]\naws_access_key_id={}\naws_secret_access_key={}",
    )
    file.write_text(text.format(KEY, "mistyped"))
    monkeypatch.setenv("AWS_SHARED_CREDENTIALS_FILE", str(file))
    monkeypatch.delenv("AWS_ACCESS_KEY_ID")
    monkeypatch.delenv("AWS_SECRET_ACCESS_KEY")
    cluster.start_workers()
    assert "cannot be used" in cluster.run(job.wait()).error
    file.write_text(text.format(KEY, SECRET))
    cluster.run(job.resume())
    assert cluster.solutions(job) == queens_solutions(6)


def test_the_local_cluster_takes_the_credentials_of_submit_and_resume(
    home, s3, tmp_path, monkeypatch
):
    def mistyped(*command):
        with monkeypatch.context() as patch:
            patch.setenv("AWS_SECRET_ACCESS_KEY", "mistyped")
            return cofactor(*command, code=None)

    source = write_cnf(queens(6), tmp_path / "queens.cnf")
    mistyped("submit", source)
    first = cofactor("submit", source, "--archive", s3.url)
    job = first.stdout.strip()
    assert "restarts" in first.stderr
    assert sorted(rows(cofactor("results", job, "--wait").stdout)) == queens_solutions(6)

    with redis.Redis.from_url(LocalCluster().url) as server:
        suspension.suspend(server)
        second = cofactor("submit", source, "--archive", s3.url)
        job = second.stdout.strip()
        assert "restarts" not in second.stderr
        mistyped("resume", job)
    with redis.Redis.from_url(LocalCluster().url) as server:
        suspension.resume(server)
    assert "cannot be used" in cofactor("results", job, "--wait", code=1).stderr
    cofactor("resume", job)
    assert sorted(rows(cofactor("results", job, "--wait").stdout)) == queens_solutions(6)


def test_a_forked_process_reads_beside_its_parent(s3):
    bucket = Bucket(f"{s3.url}/forks")
    bucket.write("before", [b"fork"])
    child = multiprocessing.get_context("fork").Process(
        target=lambda: bucket.write("after", [bucket.read("before"), b"ed"])
    )
    child.start()
    child.join()
    assert (child.exitcode, bucket.read("after")) == (0, b"forked")


def test_a_job_goes_into_s3_through_the_death_of_its_server(start_cluster, tmp_path, monkeypatch):
    with closing(S3Server(tmp_path / "s3")) as s3:
        for name, value in s3.environment.items():
            monkeypatch.setenv(name, value)
        cluster, source = start_cluster(), write_cnf(queens(11), tmp_path / "queens.cnf")
        submit = "submit", source, "--memory", "256K", "--archive"
        assert (
            "no s3://absent/" in cluster.command("count", "s3://absent/0123456789ab", code=1).stderr
        )
        id = cluster.command(*submit, s3.url).stdout.strip()
        job = cluster.run(cluster.client.job(id))
        s3.kill()
        cluster.start_workers()
        assert "cannot be used" in cluster.run(job.wait()).error
        s3.start()
        url = f"{s3.url}/{id}"
        cofactor("count", url, code=3)
        cluster.run(job.resume())
        assert cluster.run(job.wait()).count == 2680
        assert sorted(rows(cofactor("results", url).stdout)) == queens_solutions(11)
        assert len(s3.files().find(url)) > 4
        cluster.command("delete", id)
        assert s3.files().find(url) == []
