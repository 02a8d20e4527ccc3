import numpy as np
import pytest

from core.decisions.model_targets import meet_target
from core.errors import InputError
from core.models.care_cascade import PER_MONTH, SUPPRESSION
from core.models.care_cascade.cd4_clock import CLOCK
from core.simulation.cancellation import Cancellation
from core.simulation.run import simulate
from core.storage.reading import new_scenario
from tests.helpers import change, one_strategy, result_of

SOURCES = ("undiagnosed", "diagnosed", "unsuppressed", "suppressed")


def mexico(preset="mexico", **fields):
    return new_scenario("care-cascade", preset, **fields)


def test_the_monthly_risk_and_the_reproduction_number():
    b, leaving = 0.0087163, 0.00029 + 0.0027
    assert PER_MONTH.evaluate(mexico().parameters) == pytest.approx(b, abs=5e-8)
    rc, reaching = 0, 1
    for infectivity, onward in ((b, 0.015), (b, 0.0544), (b, 0.041), (0.00008, 0)):
        rc += reaching * infectivity / (onward + leaving)
        reaching *= onward / (onward + leaving)
    assert result_of(mexico()).summary["rc"] == pytest.approx(rc, rel=1e-5)


def test_reported_infections_agree_with_the_compartments_and_their_sources():
    series = result_of(mexico(parameters={"background_mortality": 0})).series
    with_hiv = sum(series[key] for key in SOURCES)
    assert with_hiv - with_hiv[0] == pytest.approx(
        series["cumulative_infections"] - series["cumulative_deaths"], abs=1e-4
    )
    assert np.nansum(series["new_infections"]) == pytest.approx(series["cumulative_infections"][-1])
    for total in ("cumulative_infections", "cumulative_infections_monthly_sum"):
        assert sum(series[f"{total}_{key}"] for key in SOURCES) == pytest.approx(series[total])
    assert sum(series[f"transmission_share_{key}"] for key in SOURCES) == pytest.approx(1)


def test_the_monthly_sum_follows_timed_changes():
    changes = [change("condom_use", 2013, 1), change("condom_efficacy", 2013, 1)]
    plain, stopped = (
        result_of(one_strategy(each, 5, "care-cascade", suppressed_transmission=0)) for each in ([], changes)
    )
    key = "cumulative_infections_monthly_sum"
    assert stopped.series[key][2:] == pytest.approx(plain.series[key][2], rel=1e-6)


def test_the_published_preset_is_flagged_and_the_corrected_one_is_not():
    (note,) = (note for note in simulate(mexico()).notes() if note.preset)
    assert ("175-fold" in str(note.message), note.preset) == (True, "mexico-corrected")
    corrected = result_of(mexico("mexico-corrected"))
    assert corrected.summary["total_infections_monthly_sum"] == pytest.approx(193028, abs=1)
    assert not any(note.preset for note in corrected.notes)


@pytest.mark.parametrize(
    "fields",
    [
        {"parameters": {"share_very_high": 0.5, "share_high": 0.6}},
        {"strategies": [{"changes": [change("share_high", 2015, 1, 5)]}]},
    ],
)
def test_risk_groups_over_100_percent_are_refused(fields):
    with pytest.raises(InputError, match=r"share_high.*100%"):
        mexico(**fields)


def test_the_cd4_clock_gives_the_published_rates_and_reads_them_back():
    rates = CLOCK.write({"cd4_diagnosis": 209, "cd4_treatment": 148}, {})
    assert rates == pytest.approx({"diagnosis_rate": 0.015, "treatment_rate": 0.0544}, abs=5e-5)
    assert CLOCK.read(rates) == {"cd4_diagnosis": 209, "cd4_treatment": 148}


@pytest.mark.parametrize(
    ("counts", "cause"), [((600, 300), "never reaches"), ((200, 40), "50 to 551"), ((200, 350), "lower")]
)
def test_cd4_counts_that_cannot_be_are_explained(counts, cause):
    with pytest.raises(InputError, match=cause):
        CLOCK.write(dict(zip(("cd4_diagnosis", "cd4_treatment"), counts, strict=True)), {})


def test_a_wanted_suppressed_share_gives_its_rate_or_is_called_unreachable():
    scenario = mexico()
    for wanted, end in zip((0.6, 0.9), scenario.sensitivity.ranges["suppression_rate"].ends, strict=True):
        values = meet_target(scenario, scenario.parameters, SUPPRESSION, wanted, Cancellation())
        assert values["suppression_rate"] == pytest.approx(end, rel=1e-3)
        assert result_of(mexico(parameters=values)).series["suppressed_share"][1] == pytest.approx(wanted, abs=1e-6)
    with pytest.raises(InputError, match="cannot be reached"):
        meet_target(scenario, scenario.parameters, SUPPRESSION, 0.3, Cancellation())
