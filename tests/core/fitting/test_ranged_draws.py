import numpy as np
import pytest

from core.declaration.curve import Curve
from core.errors import InputError
from core.fitting.keeping import applied
from core.fitting.ranged.runs import Runs
from core.scenario import edits
from core.scenario.ranges import Range
from core.simulation.batch import Batch
from core.simulation.cancellation import Cancellation
from core.simulation.draws import draws_of
from core.simulation.observed import at_observations
from tests.core.fitting.test_calibration import CASES, calibrate, kinds_of, synthetic, with_settings


def ratios_to_best(scenario, fit):
    """Draw by observation."""
    draws = draws_of(applied(scenario, fit))
    batch = Batch(draws.scenario, scenario.fitted_strategy(), Cancellation(), draws.samples)
    return at_observations(batch, scenario, fit.observations) / fit.modelled


@pytest.mark.parametrize("model", CASES)
def test_draws_vary_the_assumptions_and_still_follow_the_data(model):
    scenario = synthetic(model, 1)
    fit = calibrate(scenario, 40)
    assert set(fit.ranges) == set(scenario.sensitivity.ranges) - set(fit.intervals)
    assert set(fit.draws) == {*fit.ranges, *fit.intervals}
    assert "narrowed" not in kinds_of(fit)
    # The data's error is 3%.
    ratios = ratios_to_best(scenario, fit)
    assert np.abs(ratios - 1).max() < 0.1
    assert np.median(ratios, axis=0) == pytest.approx(1, abs=0.03)


def test_an_assumption_gives_way_only_if_the_data_bear_on_it():
    scenario = synthetic("treatment-delay", 1)
    fit = calibrate(scenario, 50)
    ranges = edits.with_ranges_carried(scenario).sensitivity.ranges
    spans = {key: np.ptp(fit.draws[key]) / np.ptp(ranges[key].ends) for key in ("nu", "rho")}
    # People with resistance are observed, but few have reached the third line.
    assert spans["nu"] > 0.9 and spans["rho"] < 0.3
    assert calibrate(edits.set_ranges(scenario, {"beta": ranges["beta"]}), 50).intervals == fit.intervals


def test_twins_spread_along_the_curve_on_which_they_make_up_for_each_other():
    scenario = synthetic("care-cascade", 1, truth={"condom_use": 0.8, "condom_efficacy": 0.8})
    fit = calibrate(edits.set_ranges(scenario, {"condom_use": Range(low=0.7, high=0.9)}), 50)
    assert fit.intervals["condom_use"] == pytest.approx((0.64, 1), abs=0.04)
    assert np.multiply(fit.draws["condom_use"], fit.draws["condom_efficacy"]) == pytest.approx(0.64, abs=0.02)


def test_threads_change_nothing_and_a_draw_takes_few_runs(monkeypatch):
    scenario, counts, heard, modelled = synthetic("care-cascade", 1), [], [], Runs.modelled
    one = calibrate(scenario, 60, threads=1, report=heard.append)
    monkeypatch.setattr(Runs, "modelled", lambda *given: counts.append(len(found := modelled(*given))) or found)
    assert calibrate(scenario, 60, threads=3).replace(created=one.created) == one
    assert sum(counts) < 30 * 60
    done = [each.done for each in heard]
    assert done == sorted(done) and done[-1] == 1
    assert set(heard[0].curves) == set(CASES["care-cascade"][1])


def test_a_curve_is_fitted_by_a_factor_and_drawn_by_its_points():
    scenario = synthetic("treatment-delay", 1, truth={"beta": 0.7})
    years, chi = (float(scenario.start_year), scenario.start_year + 10.0), scenario.parameters["chi"]
    scenario = edits.set_values(scenario, {"beta": Curve(years, (1.4, 1.4)), "chi": Curve(years, (chi, chi))})
    scenario = with_settings(scenario, ranges={"beta": Range(low=0.1, high=2)})
    fit = calibrate(scenario, 10)
    low, high = fit.intervals["beta"]
    assert low[0] < fit.parameters["beta"].values[0] == pytest.approx(0.7, rel=0.02)
    assert np.shape(fit.draws["beta"]) == np.shape(fit.draws["chi"]) == (10, len(high))
    assert calibrate(applied(scenario, fit)).parameters == fit.parameters


def test_fits_and_draws_keep_the_models_rules():
    scenario = synthetic("care-cascade", 1, truth={"share_high": 0.3}, series=["new_infections"])
    scenario = with_settings(scenario, ranges={"share_high": Range(low=0, high=1)})
    wide = {"share_very_high": Range(low=0, high=0.9), "partners_very_high": Range(low=0, high=20)}
    fit = calibrate(edits.set_ranges(scenario, wide), 40)
    assert fit.parameters["share_high"] == pytest.approx(0.3, rel=0.1)
    assert np.add(fit.draws["share_high"], fit.draws["share_very_high"]).max() <= 1 + 1e-5
    with pytest.raises(InputError, match="share_high, share_very_high"):
        calibrate(with_settings(scenario, ranges={"share_high": Range(low=0.999, high=1)}))
