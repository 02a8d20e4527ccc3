from dataclasses import replace

import pytest

from core.models import MODELS
from core.published.check import Checked
from core.published.verify import verify


@pytest.fixture(scope="module")
def checks():
    return {each.check.key: each for each in verify(MODELS)}


def test_all_45_mexican_counts_reproduce_to_one_person(checks):
    counts = [each for key, each in checks.items() if key.startswith("infections-")]
    assert len(counts) == 45
    assert max(abs(each.computed - each.check.published) for each in counts) <= 1


@pytest.mark.parametrize(
    ("key", "computed", "verdict"),
    [
        ("infected-5-3-beta-0.54", 0.960, "reproduced"),
        ("resistant-3-5-beta-0.54", 0.155, "same_direction"),
        ("infected-5-3-tabled", 0.532, "same_direction"),
        ("effect-receptive_risk-year-1", 0.873, "same_direction"),
        ("effect-suppressed-year-20", -0.282, "reproduced"),
        ("cd4-209", 5.54, "not_reproduced"),
        ("deaths-modelled-2010", 4661, "not_reproduced"),
        ("incidence-0.6-brazil", 0.119, "not_reproduced"),
    ],
)
def test_known_agreements_and_misses(checks, key, computed, verdict):
    assert (checks[key].computed, checks[key].verdict) == (pytest.approx(computed, rel=4e-3), verdict)


def test_every_miss_has_its_reason(checks):
    assert all(each.check.if_missed for each in checks.values() if each.verdict != "reproduced")


def test_the_verdict_comes_from_the_tolerance(checks):
    check = replace(checks["effect-condom_use-year-1"].check, published=0.5)
    verdicts = [Checked(check, value).verdict for value in (0.509, 0.511, -0.5, float("nan"))]
    assert verdicts == ["reproduced", "same_direction", "not_reproduced", "not_reproduced"]
