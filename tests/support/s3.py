"""Real S3 servers on loopback alone: SeaweedFS, and MinIO, which is stricter."""

import json
import os
import shutil
import socket
import subprocess
from contextlib import suppress

import pytest

from .processes import wait_for
from .servers import free_port

KEY, SECRET, BUCKET = "cofactor", "only-for-tests", "jobs"


def binary(name, package):
    if path := shutil.which(name):
        return path
    stop = pytest.fail if os.environ.get("CI") else pytest.skip
    return stop(f"this S3 test needs `{name}`, from conda-forge's {package}")


def seaweedfs(folder, port):
    command = [binary("weed", "seaweedfs"), "server", "-s3", f"-dir={folder}"]
    command += ["-master.telemetry=false", "-s3.config=users.json"]
    command += ["-ip=127.0.0.1", "-ip.bind=127.0.0.1", "-s3.port.iceberg=0"]
    command += ["-volume.max=100", "-master.volumeSizeLimitMB=1000"]
    for service in ("master", "volume", "filer", "s3"):
        command.append(f"-{service}.port={port if service == 's3' else free_port()}")
        command.append(f"-{service}.port.grpc={free_port()}")
    credentials = [{"accessKey": KEY, "secretKey": SECRET}]
    user = {"name": KEY, "credentials": credentials, "actions": ["Admin"]}
    (folder / "users.json").write_text(json.dumps({"identities": [user]}))
    return command + [f"-{s}.localSocket={s}.sock" for s in ("filer", "s3")]


def minio(folder, port):
    settings = [f"MINIO_ROOT_USER={KEY}", f"MINIO_ROOT_PASSWORD={SECRET}", f"HOME={folder}"]
    settings += ["MINIO_BROWSER=off", "MINIO_UPDATE=off"]  # Else it asks its makers for news.
    program = binary("minio", "minio-server")
    return ["env", *settings, program, "server", "--quiet", f"--address=127.0.0.1:{port}", "data"]


class S3Server:
    def __init__(self, folder, kind=seaweedfs):
        folder.mkdir()
        port = free_port()
        self._folder, self._command = folder, kind(folder, port)
        self.url, self._endpoint = f"s3://{BUCKET}/archive", f"http://127.0.0.1:{port}"
        self._address = "127.0.0.1", port
        self.environment = {
            "AWS_ENDPOINT_URL": self._endpoint,
            "AWS_ACCESS_KEY_ID": KEY,
            "AWS_SECRET_ACCESS_KEY": SECRET,
            "AWS_DEFAULT_REGION": "us-east-1",
            "AWS_EC2_METADATA_DISABLED": "true",
            "NO_PROXY": "127.0.0.1",
            "no_proxy": "127.0.0.1",
        }
        self.start()

    def files(self):
        from s3fs import S3FileSystem

        return S3FileSystem(
            key=KEY,
            secret=SECRET,
            endpoint_url=self._endpoint,
            client_kwargs={"region_name": "us-east-1"},
            config_kwargs={"proxies": {}},
            use_listings_cache=False,
            skip_instance_cache=True,
        )

    def start(self):
        with (self._folder / "server.log").open("ab") as log:
            self._process = subprocess.Popen(
                self._command, cwd=self._folder, stdout=log, stderr=log
            )
        try:
            wait_for(self._takes_writes)
        except BaseException:
            self.kill()
            raise

    def _takes_writes(self):
        assert self._process.poll() is None, (self._folder / "server.log").read_text()
        with suppress(Exception):
            socket.create_connection(self._address, 1).close()
            files = self.files()
            files.makedirs(BUCKET, exist_ok=True)
            files.pipe_file(f"{BUCKET}/probe", b"probe")
            return True
        return False

    def kill(self):
        self._process.kill()
        self._process.wait()

    close = kill
