import pytest

from core.errors import InputError
from core.fitting.least_squares import calibrate
from core.scenario import edits
from core.scenario.inputs import Observation
from core.scenario.validation import validated
from core.storage import scenario_files
from core.storage.reading import new_scenario
from tests.core.fitting.test_calibration import synthetic


def observed(intervals=True):
    return synthetic("treatment-delay", 1, intervals, {"beta": 0.7}, ["infected"])


def with_bound(scenario, series="infected", **end):
    return validated(edits.add_observations(scenario, [Observation(series=series, year=scenario.end_year - 1, **end)]))


def keys(messages):
    return [each.key for each in messages]


@pytest.mark.parametrize("intervals", [True, False])
@pytest.mark.parametrize(("end", "kept", "broken"), [("high", 1.5, 0.7), ("low", 0.7, 1.5)])
def test_a_bound_moves_only_a_fit_that_breaks_it(intervals, end, kept, broken):
    scenario = observed(intervals)
    free = calibrate(scenario)
    last = free.modelled[-1]
    same, moved = (calibrate(with_bound(scenario, **{end: last * factor})) for factor in (kept, broken))
    assert same.values == pytest.approx(free.values, rel=1e-5)
    assert same.intervals["beta"] == pytest.approx(free.intervals["beta"], rel=1e-5)
    assert same.errors == pytest.approx(free.errors, rel=1e-3)
    assert (same.warnings, same.findings[0].arguments["count"]) == (free.warnings, 12)
    assert (keys(same.findings)[-1], keys(moved.findings)[-1]) == ("fit.bounds_kept", "fit.bounds_broken")
    assert 0.02 < (moved.modelled[-1] / last - 1) / (broken - 1) < 1


def test_bounds_alone_are_met_and_pin_nothing_down():
    scenario = observed()
    limit = scenario.observations[-1].value / 10
    fit = calibrate(with_bound(scenario.replace(observations=()), high=limit))
    assert fit.modelled[0] <= limit * 1.001
    assert (fit.errors, fit.intervals["beta"]) == ({}, pytest.approx(scenario.calibration.ranges["beta"].ends))
    assert fit.warnings[-1].arguments == {"count": 0}


def test_a_bound_that_cannot_be_met_is_a_misfit():
    assert "fit.warning.misfit" in keys(calibrate(with_bound(observed(), "prevalence", low=0.95)).warnings)


def test_a_bound_is_saved_without_a_value(tmp_path):
    scenario = with_bound(new_scenario("treatment-delay"), high=500)
    scenario_files.save(scenario, tmp_path / "a.horizonte")
    assert scenario_files.load(tmp_path / "a.horizonte").observations == scenario.observations


@pytest.mark.parametrize(
    ("ends", "field"),
    [({}, "value"), ({"low": 0.1, "high": 0.2}, "value"), ({"low": 95}, "low"), ({"high": -1}, "high")],
)
def test_a_bound_has_one_possible_limit(ends, field):
    with pytest.raises(InputError, match=rf"observations\[0\]\.{field}"):
        with_bound(new_scenario("treatment-delay"), "prevalence", **ends)
