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


def test_each_worker_has_a_cap_on_its_memory(config, tmp_path):
    assert config()["worker"]["command"][-2:] == ["--memory", "1G"]
    (tmp_path / ".env").write_text("COFACTOR_WORKER_MEMORY=6G\n")
    assert config()["worker"]["command"][-2:] == ["--memory", "6G"]


def test_temporary_credentials_are_passed_on_whole(config, tmp_path, monkeypatch):
    names = ["AWS_ACCESS_KEY_ID", "AWS_SECRET_ACCESS_KEY", "AWS_SESSION_TOKEN", "AWS_REGION"]
    for name in names:
        monkeypatch.setenv(name, name.lower())
    services = config()
    for service in ("cli", "worker"):
        assert all(services[service]["environment"][name] == name.lower() for name in names)


@pytest.mark.parametrize("spelling", ["data", "./data", "{}/data"])
def test_the_folder_of_files_has_any_spelling(config, tmp_path, spelling):
    (tmp_path / ".env").write_text(f"COFACTOR_FILES={spelling.format(tmp_path)}\n")
    (files,) = (v for v in config()["cli"]["volumes"] if v["target"] == "/files")
    assert (files["type"], files["source"]) == ("bind", str(tmp_path / "data"))
    assert files["read_only"]


def test_make_up_also_builds_the_cli_service():
    plan = subprocess.check_output(["make", "--dry-run", "up"], cwd=ROOT, text=True)
    assert "--profile cli build" in plan
