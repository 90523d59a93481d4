"""--stats tells of the plan and the search on stderr, and leaves the answer as it is."""

import re

import pytest

from benchmarks import families
from support.processes import cofactor


def test_it_names_the_plan_its_reason_the_width_and_the_counters(tmp_path):
    instance = families.shuffled(families.hard_squares(14), 1)
    done = cofactor("count", instance.write(tmp_path), "--workers", "1", "--stats")
    assert int(done.stdout) == instance.count
    assert re.search(r"\d s  tree decomposition: width \d+", done.stderr)
    assert re.search(r"plan: sweep over 196 variables, because \w+", done.stderr)
    assert re.search(r"this process: finished\n(.*\n)* +splits: [1-9]", done.stderr)


@pytest.mark.parametrize("engine", ["native", "reference"])
def test_a_list_is_the_same_with_it(engine):
    command = ["solve", "examples/bicycle.cnf", "--engine", engine]
    plain, told = cofactor(*command), cofactor(*command, "--stats")
    assert (told.stdout, plain.stderr) == (plain.stdout, "")
    assert "search in this process: finished" in told.stderr
