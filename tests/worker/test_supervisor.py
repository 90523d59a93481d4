"""What a process that the supervisor forks can count on."""

import os
import subprocess
import sys

import pytest

SCRIPT = """
import os, signal, urllib.request
from cofactor.worker.supervisor import Supervisor

def child(_):
    print(urllib.request.getproxies_environment(), flush=True)
    os.kill(os.getppid(), signal.SIGTERM)
    signal.pause()

with Supervisor() as supervisor:
    supervisor.start("child", child)
    supervisor.watch()
"""


@pytest.mark.parametrize(
    ("given", "found"),
    [
        ({}, {"no": "*"}),
        ({"http_proxy": ""}, {"no": "*"}),
        ({"HTTPS_PROXY": "http://127.0.0.1:1"}, {"https": "http://127.0.0.1:1"}),
    ],
)
def test_its_environment_always_settles_the_proxies(given, found):
    """On macOS, urllib asks the system just if that dictionary is empty."""
    others = {k: v for k, v in os.environ.items() if not k.lower().endswith("_proxy")}
    said = subprocess.check_output([sys.executable, "-c", SCRIPT], env=others | given, text=True)
    assert said == f"{found}\n"
