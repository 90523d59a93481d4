"""The compose files, as Compose itself reads them. No container engine is needed for that."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent


@pytest.fixture
def config(tmp_path):
    version = shutil.which("docker-compose") and subprocess.getoutput("docker-compose version")
    if "Docker Compose" not in (version or ""):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Compose 2 is not installed")
    for file in ROOT.glob("docker-compose*.yml"):
        shutil.copy(file, tmp_path)
    command = ["docker-compose", "--profile", "cli", "config", "--format", "json"]
    return lambda: json.loads(subprocess.check_output(command, cwd=tmp_path))["services"]


def test_what_the_manual_puts_in_env_holds_for_every_command(config, tmp_path):
    assert "ports" not in config()["redis"]
    manual = (ROOT / "docs/deployment.md").read_text()
    (lines,) = (block for block in manual.split("```") if "COMPOSE_FILE=" in block)
    subprocess.run(["sh", "-c", lines.removeprefix("sh").replace("make up", "")], cwd=tmp_path)
    services = config()
    assert [port["published"] for port in services["redis"]["ports"]] == ["6379"]
    assert services["cli"]["environment"]["COFACTOR_ARCHIVE"] == ""
    password = services["cli"]["environment"]["COFACTOR_REDIS_PASSWORD"]
    assert len(password) == 32 and password in services["redis"]["command"]


def test_all_who_write_or_read_the_archive_share_its_volume(config):
    services = config()
    archive = services["cli"]["environment"]["COFACTOR_ARCHIVE"]
    for name in ("cli", "worker"):
        assert ("archive", archive) in [
            (v["source"], v["target"]) for v in services[name]["volumes"]
        ]


def test_make_up_also_builds_the_cli_service():
    plan = subprocess.check_output(["make", "--dry-run", "up"], cwd=ROOT, text=True)
    assert "--profile cli build" in plan
