"""Steps that cannot be cut short are not begun once time has run out."""

import pytest

from benchmarks.families import queens
from cofactor.common.tasks import Options
from cofactor.coordinator.run import launch
from cofactor.formats.input.load import load


def fragments(**options):
    formula = load(queens(30).clauses)
    with launch.run_job(formula, Options(count_only=True), workers=1, **options) as updates:
        return [fragment for update in updates for fragment in update.fragments]


@pytest.mark.parametrize(("cost", "hands_back"), [(0, True), (10**9, False)])
def test_a_long_hand_back_is_left_out(monkeypatch, cost, hands_back):
    monkeypatch.setattr(launch, "HAND_BACK_PER_OPENING", cost)
    monkeypatch.setattr(launch.defaults, "WRITE_GRACE", 100)
    assert bool(fragments(timeout=0.2)) == hands_back


def test_a_repeatable_run_never_uses_a_hurried_plan():
    assert fragments(timeout=1e-6, repeatable=True) == []
