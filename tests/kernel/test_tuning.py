"""The table of the kernel's tuning constants. The differential test sets them at random."""

import re
from math import nan
from pathlib import Path

import pytest

from cofactor.kernel import search

SOURCE = Path(__file__).parents[2] / "kernel" / "src" / "search"


def test_each_constant_is_used_and_has_its_default_within_its_range():
    code = "".join(path.read_text() for path in SOURCE.rglob("*.[ch]pp"))
    for name, (usual, least, most, meaning) in search.tuning_table().items():
        assert least <= usual <= most and meaning, name
        assert re.search(rf"tuning_?\.{name}\b", code), name


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"patients": 1}, "there is no tuning constant patients"),
        ({"listing_n0": 25}, "listing_n0 must be from 0 to 24, not 25"),
        ({"patience": nan}, "patience must be from 1 to"),
    ],
)
def test_a_wrong_name_or_value_is_refused(values, message):
    with pytest.raises(ValueError, match=message):
        search.Settings().tune(**values)
