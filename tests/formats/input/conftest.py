import pytest

from cofactor.formats.input.load import load


@pytest.fixture
def read(tmp_path):
    """Loads text or bytes from a file named f.cnf."""

    def read(content, **options):
        path = tmp_path / "f.cnf"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return load(path, **options)

    return read
