"""Fixtures for all tests. None borrows a server, or touches the user's own cluster."""

from contextlib import ExitStack

import pytest

from cofactor.coordinator.cluster.local import LocalCluster
from support.cluster import SHORT_LEASE, Cluster
from support.servers import KINDS, RedisServer


def pytest_collection_modifyitems(items):
    """The longest tests go first, or else one core would wait for them at the end."""
    items.sort(key=lambda item: item.path.name != "test_differential.py")


@pytest.fixture(autouse=True, scope="session")
def isolated(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        for name in ("ARCHIVE", "REDIS_URL", "REDIS_PASSWORD", "REDIS_MEMORY", "DEBUG"):
            patch.delenv(f"COFACTOR_{name}", raising=False)
        patch.setenv("COFACTOR_HOME", str(tmp_path_factory.mktemp("home")))
        yield


@pytest.fixture
def home(tmp_path, monkeypatch):
    """A COFACTOR_HOME whose local cluster is stopped afterwards."""
    monkeypatch.setenv("COFACTOR_HOME", str(tmp_path / "home"))
    yield tmp_path / "home"
    LocalCluster().stop()


@pytest.fixture
def start_server():
    servers = []

    def start(kind="valkey", **settings):
        servers.append(RedisServer(kind, **settings))
        return servers[-1]

    yield start
    for server in servers:
        server.close()


@pytest.fixture(params=KINDS)
def kind(request):
    """Runs a test on each kind of server."""
    return request.param


@pytest.fixture
def start_cluster(start_server, tmp_path):
    """Gives a server with no workers yet. Unless told otherwise, their leases will be short."""
    with ExitStack() as stack:

        def start(server=None, url=None, environment=SHORT_LEASE):
            return stack.enter_context(
                Cluster(server or start_server(), tmp_path, url, environment)
            )

        yield start


@pytest.fixture
def cluster(start_cluster):
    return start_cluster()
