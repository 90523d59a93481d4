"""`coordinator --metrics`, read as Prometheus would."""

import re
import signal
from contextlib import closing
from http.client import HTTPConnection

from prometheus_client.parser import text_string_to_metric_families

from cofactor.common.store import keys
from support.processes import wait_for
from support.puzzles import queens


def scrape(port):
    with closing(HTTPConnection("127.0.0.1", port)) as connection:
        connection.request("GET", "/metrics")
        text = connection.getresponse().read().decode()
    return {
        " ".join([sample.name.removeprefix("cofactor_"), *sample.labels.values()]): sample.value
        for family in text_string_to_metric_families(text)
        for sample in family.samples
    }


def test_metrics_follow_the_cluster(start_cluster, start_server):
    cluster = start_cluster(start_server(maxmemory="1gb"))
    job = cluster.submit(queens(8), task_budget=3)
    cluster.work(10)
    status = cluster.status(job)
    redis = cluster.server.redis
    redis.zadd(keys.LEASES % job.id, {redis.lpop(keys.QUEUED % job.id) + b":gone": 1})
    redis.lpop(keys.QUEUE)
    service = cluster.start("coordinator", "--metrics", "127.0.0.1:0")
    port = int(wait_for(lambda: re.search(r"at port (\d+)", service.log))[1])

    seen = wait_for(lambda: (now := scrape(port)).get("queue_depth") == status.tasks_open and now)
    assert (seen["lost_tasks_total"], seen["jobs"], seen["workers idle"]) == (1, 1, 0)
    assert seen[f"job_progress {job.id}"] == status.progress
    assert seen[f"job_tasks_done {job.id}"] == 10
    assert 0 < seen["redis_memory_bytes"] < seen["redis_max_memory_bytes"] == 1 << 30

    cluster.start_workers()
    wait_for(lambda: (now := scrape(port))["jobs"] == 0 and now["workers idle"] == 1)
    for address, said in [("9121", "takes HOST:PORT"), (f"127.0.0.1:{port}", "cannot listen")]:
        assert said in cluster.command("coordinator", "--metrics", address, code=2).stderr
    cluster.server.kill()
    wait_for(lambda: scrape(port) == {"redis_up": 0, "lost_tasks_total": 1})


def test_a_frozen_server_is_down_before_any_call_has_failed(cluster):
    service = cluster.start("coordinator", "--metrics", "127.0.0.1:0")
    port = int(wait_for(lambda: re.search(r"at port (\d+)", service.log))[1])
    wait_for(lambda: scrape(port)["redis_up"] == 1)
    cluster.server.signal(signal.SIGSTOP)
    wait_for(lambda: scrape(port) == {"redis_up": 0, "lost_tasks_total": 0})
    assert "cannot reach" not in service.log
    cluster.server.signal(signal.SIGCONT)
    wait_for(lambda: scrape(port)["redis_up"] == 1)
