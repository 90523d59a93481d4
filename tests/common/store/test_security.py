"""Logins, TLS, secrets in messages, and keeping to Cofactor's own keys and code."""

import os
import re
import subprocess
from pathlib import Path

import msgpack
import pytest
from rq import Callback, Queue

from cofactor.common.errors import InputError
from cofactor.common.store import keys, records
from cofactor.common.store.server import Server
from support.processes import cofactor, wait_for
from support.puzzles import queens, queens_solutions
from support.servers import free_port

SECRET = "s3cret-w0rd"
MANUAL = Path(__file__).parents[3] / "docs/deployment.md"
(RULES,) = re.findall(r"`(~cofactor:.*?)`", MANUAL.read_text())


def solve_queens(cluster):
    services = [cluster.start_workers(2), cluster.start_coordinator()]
    job = cluster.submit(queens(7), task_budget=5)
    assert cluster.solutions(job) == queens_solutions(7)
    counted = cluster.submit(queens(9), count_only=True, task_budget=50)
    assert cluster.run(counted.wait()).count == 352
    cluster.run(job.delete())
    return services


def test_a_password_works_and_never_shows(start_cluster, start_server, kind):
    port = free_port()
    server = start_server(kind, port=port, requirepass=SECRET)
    cluster = start_cluster(server, f"redis://:{SECRET}@127.0.0.1:{port}")
    services = solve_queens(cluster)
    plain = f"redis://127.0.0.1:{port}"
    cofactor("status", "--redis", plain, env=os.environ | {"COFACTOR_REDIS_PASSWORD": SECRET})

    said = [cluster.command("status", "0123456789ab", code=1).stderr]
    for command in ("status", "worker", "coordinator"):
        wrong = f"redis://:{SECRET}x@127.0.0.1:{port}"
        said.append(cofactor(command, "--redis", wrong, code=1).stderr)
        assert "refused the login" in said[-1]
    assert "refused the login" in cofactor("status", "--redis", plain, code=1).stderr
    server.kill()
    wait_for(lambda: all("cannot reach Redis" in service.log for service in services))
    said.append(cluster.command("status", code=1).stderr)
    assert f"cannot reach Redis at {plain}" in said[-1]
    assert not any(SECRET in text for text in (*said, *(service.log for service in services)))


@pytest.mark.parametrize(
    "url",
    [
        f"http://:{SECRET}@localhost",
        f":{SECRET}@localhost",
        f"redis://:{SECRET}/x@localhost",
        f"redis://user:1234#{SECRET}@localhost",
        f"redis://:{SECRET}@[::1",
        f"redis://:{SECRET}@localhost/jobs",
    ],
)
def test_a_url_that_cannot_be_read_is_not_repeated(url):
    with pytest.raises(InputError) as caught:
        Server(url)
    assert SECRET not in str(caught.value) and caught.value.__context__ is None


def test_a_password_in_the_query_is_no_part_of_the_address():
    assert str(Server(f"unix:///run/redis.sock?password={SECRET}")) == "unix:///run/redis.sock"


@pytest.mark.parametrize("channels", ["&cofactor:*", "resetchannels"])
def test_an_acl_user_with_only_cofactors_keys_is_enough(
    start_cluster, start_server, kind, channels
):
    server = start_server(kind)
    rules = f"on >{SECRET} ~cofactor:* ~rq:* {channels} +@all -@dangerous"
    server.redis.execute_command("ACL", "SETUSER", "solver", *rules.split())
    solve_queens(start_cluster(server, server.url.replace("//", f"//solver:{SECRET}@")))
    assert not [entry for entry in server.redis.acl_log() if entry["reason"] == "key"]


def test_an_acl_user_with_too_little_is_told_what_to_allow(start_server, kind):
    server = start_server(kind)
    server.redis.execute_command("ACL", "SETUSER", "solver", "on", ">word", "~other:*", "+@all")
    url = server.url.replace("//", "//solver:word@")
    said = cofactor("submit", "-", "--redis", url, input="p cnf 1 0\n", code=1).stderr
    assert RULES in said and "&cofactor:*" in RULES


@pytest.mark.parametrize("denied", ["", "-info"])
def test_the_manuals_acl_user_keeps_a_job_within_maxmemory(start_server, kind, tmp_path, denied):
    server = start_server(kind, maxmemory="8mb")
    server.redis.execute_command("ACL", "SETUSER", "solver", *f"on >word {RULES} {denied}".split())
    url = server.url.replace("//", "//solver:word@")
    done = cofactor("submit", "-", "--redis", url, "--archive", tmp_path, input="p cnf 1 0\n")
    room = int(server.redis.hget(keys.JOB % done.stdout.strip(), "room"))
    assert (room <= 2 << 20, "+info" in done.stderr) == (not denied, bool(denied))


def test_tls(start_cluster, start_server, tmp_path):
    """On redis-server alone: the embedded Valkey is built without TLS."""
    key, certificate, port = tmp_path / "key.pem", tmp_path / "certificate.pem", free_port()
    request = "req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1"
    command = ["openssl", *request.split(), "-keyout", key, "-out", certificate]
    subprocess.run(command, check=True, capture_output=True)
    server = start_server(
        "redis", tls_port=port, tls_cert_file=certificate, tls_key_file=key, tls_auth_clients="no"
    )
    url = f"rediss://127.0.0.1:{port}"
    solve_queens(start_cluster(server, f"{url}?ssl_ca_certs={certificate}"))
    assert "certificate verify failed" in cofactor("status", "--redis", url, code=1).stderr


def test_a_worker_runs_nothing_that_a_queued_job_names(cluster, tmp_path):
    marker = tmp_path / "ran"
    job = cluster.submit(queens(6))
    (own,) = cluster.server.redis.lrange(keys.QUEUE, 0, -1)
    for serializer, id in ((None, "pickled"), (msgpack, "packed"), (msgpack, own.decode())):
        queue = Queue(keys.QUEUE_NAME, cluster.server.redis, serializer=serializer)
        queue.enqueue("os.mkdir", str(marker), job_id=id, on_success=Callback("os.abort"))
    machine = cluster.start_workers()
    assert cluster.solutions(job) == queens_solutions(6)
    wait_for(lambda: "'pickled'" in machine.log and "'packed'" in machine.log)
    assert not marker.exists() and "starting another" not in machine.log


def test_a_task_with_a_good_checksum_and_a_bad_body_is_refused(cluster):
    job = cluster.submit(queens(8), task_budget=5)
    cluster.work(1)
    nonsense = records.pack_bytes("task", b"\xff" * 40)
    tasks = cluster.server.redis.hkeys(keys.OPEN % job.id)
    cluster.server.redis.hset(keys.OPEN % job.id, mapping=dict.fromkeys(tasks, nonsense))
    machine = cluster.start_workers()
    assert "is damaged" in cluster.run(job.wait()).error
    assert "starting another" not in machine.log


def test_other_keys_and_queues_are_left_alone(cluster):
    redis = cluster.server.redis
    redis.set("theirs", "kept")
    Queue("default", redis).enqueue("os.getpid")
    redis.zadd("rq:wip:default", {"overdue:1": 1})
    theirs = {key: redis.dump(key) for key in cluster.server.scan() if key != keys.QUEUES}
    solve_queens(cluster)
    assert {key: redis.dump(key) for key in theirs} == theirs
    added = set(cluster.server.scan()) - set(theirs) - {keys.QUEUES, keys.ALL_WORKERS}
    assert all("cofactor" in key or key.startswith(keys.WORKER % "") for key in added)
