"""Where an archive is: what a user may write for it, and the local cluster's own."""

import os
import re
from pathlib import Path

from cofactor.common.errors import InputError

S3 = "s3://"


def home() -> Path:
    """The local cluster's folder."""
    if named := os.environ.get("COFACTOR_HOME"):
        return Path(named).expanduser().resolve()
    from platformdirs import user_state_path

    return user_state_path("cofactor").resolve()


def local_archive() -> Path:
    return home() / "archive"


def normalize(url: str | os.PathLike[str]) -> str:
    """The same place for any process, whatever its working folder."""
    text = os.fspath(url).removeprefix("file://")
    if re.fullmatch(S3 + r"[\w.-]+(/[^*?\[]*)?", text):
        return text.rstrip("/")
    if not text or "://" in text:
        # It is not repeated, since it may hold a key.
        raise InputError(
            "an archive is a folder or s3://BUCKET[/PREFIX], with keys in the AWS_* variables"
        )
    return str(Path(text).expanduser().absolute())
