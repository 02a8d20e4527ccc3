import pytest

from core.errors import InputError
from core.scenario import edits
from core.scenario.inputs import Observation
from core.scenario.validation import validated
from core.storage import scenario_files
from core.storage.reading import new_scenario
from tests.core.fitting.test_calibration import calibrate, kinds_of, synthetic, values_of


def observed(intervals=True):
    return synthetic("treatment-delay", 1, intervals, {"beta": 0.7}, ["infected"])


def with_bound(scenario, series="infected", **end):
    return validated(edits.add_observations(scenario, [Observation(series=series, year=scenario.end_year - 1, **end)]))


@pytest.mark.parametrize("intervals", [True, False])
@pytest.mark.parametrize(("end", "kept", "broken"), [("high", 1.5, 0.7), ("low", 0.7, 1.5)])
def test_a_bound_moves_only_a_fit_that_breaks_it(intervals, end, kept, broken):
    scenario = observed(intervals)
    free = calibrate(scenario)
    last = free.modelled[-1]
    same, moved = (calibrate(with_bound(scenario, **{end: last * factor})) for factor in (kept, broken))
    assert values_of(same) == pytest.approx(values_of(free), rel=1e-5)
    assert same.intervals["beta"] == pytest.approx(free.intervals["beta"], rel=1e-5)
    assert same.misses["infected"].error == pytest.approx(free.misses["infected"].error, rel=1e-3)
    assert (same.concerns, same.misses["infected"].points) == (free.concerns, 12)
    assert "bounds_broken" in kinds_of(moved) - kinds_of(same)
    assert 0.02 < (moved.modelled[-1] / last - 1) / (broken - 1) < 1


def test_bounds_alone_are_met_and_pin_nothing_down():
    scenario = observed()
    limit = scenario.observations[-1].value / 10
    fit = calibrate(with_bound(scenario.replace(observations=()), high=limit))
    assert fit.modelled[0] <= limit * 1.001
    assert fit.misses["infected"].error is None
    assert fit.intervals["beta"] == pytest.approx(scenario.calibration.ranges["beta"].ends)
    assert next(each.numbers for each in fit.concerns if each.kind == "few_points") == {"count": 0}


def test_draws_spread_over_the_side_that_a_bound_allows():
    scenario = synthetic("treatment-delay", 1, truth={"beta": 0.7}, series=["prevalence"])
    bounded = with_bound(scenario.replace(observations=()), "prevalence", high=scenario.observations[-1].value)
    low, high = calibrate(bounded, 40).intervals["beta"]
    assert low < 0.35 and 0.65 < high < 0.8


def test_a_bound_that_cannot_be_met_is_a_misfit():
    assert "misfit" in kinds_of(calibrate(with_bound(observed(), "prevalence", low=0.95)))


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
