import numpy as np
import pytest

from core.errors import InputError
from core.scenario import edits
from core.simulation.batch import Batch
from core.simulation.cancellation import Cancellation
from core.storage.reading import new_scenario
from tests.helpers import change, ecuador, one_strategy, result_of

# Untreated people leave only at chi and 0.01, so the log of their number tells the integral of chi.
STILL = {"stages": 1, "early_stages": 1, "middle_stages": 0, "beta": 0, "beta_r": 0, "mu": 0, "alpha": 0.01}


def factor(year, amount, ramp_years=0, **more):
    return {"parameter": "chi", "year": year, "factor": amount, "ramp_years": ramp_years, **more}


@pytest.mark.parametrize(
    ("chi", "changes", "exposure"),
    [
        ({"2016": 0.1, "2020": 0.3}, [], 0.1 * 2 + 0.2 * 4 + 0.3 * 4),
        ({"2010": 0, "2030": 0.4}, [], 1.8),
        ({"2019": 0.2}, [], 2),
        (0.1, [factor(2019, 3)], 0.5 + 1.5),
        (0.1, [factor(2016, 3, 4)], 0.2 + 0.8 + 1.2),
        (0.1, [factor(2016, 3, until=2016.5)], 1.1),
        (0.1, [factor(2016, 2), factor(2020, 3)], 0.2 + 0.8 + 2.4),
        (0.1, [factor(2019, 2), change("chi", 2019, 0.3)], 0.5 + 3),
        (0.1, [factor(2016, 2), {**change("chi", 2018, 0), "until": 2020}], 0.2 + 0.4 + 0.8),
        ({"2014": 0, "2024": 1}, [factor(2014, 0, 10)], 10 / 6),
        ({"2014": 0, "2024": 1}, [change("chi", 2019, 0.1)], 1.25 + 0.5),
    ],
)
def test_curves_and_factors_follow_their_closed_form(chi, changes, exposure):
    infected = result_of(one_strategy(changes, years=10, chi=chi, **STILL)).series["infected"]
    assert infected[-1] == pytest.approx(100 * np.exp(-exposure - 0.1), rel=2e-6)


def test_two_ramps_that_multiply_are_followed_closely():
    scenario = one_strategy([factor(2014, 2, 10), factor(2014, 0, 10)], years=10, chi=0.1, **STILL)
    assert -np.log(result_of(scenario).series["infected"][-1] / 100) - 0.1 == pytest.approx(2 / 3, rel=1e-4)


def test_a_curve_is_sampled_by_a_factor_and_a_change_multiplies_each_sample():
    scenario = one_strategy([factor(2019, 2)], years=10, chi={"2014": 0.1}, **STILL)
    batch = Batch(scenario, scenario.strategies[0], Cancellation(), {"chi": np.array([1, 0.5])})
    assert batch.series(scenario.declaration.series_by_key["infected"])[:, -1] == pytest.approx(
        100 * np.exp(-np.array([1.5, 0.75]) - 0.1), rel=1e-6
    )


def test_a_sampled_factor_stops_at_the_bounds():
    scenario = one_strategy(years=5, kappa={"2014": 0.8})
    batch = Batch(scenario, scenario.strategies[0], Cancellation(), {"kappa": np.array([2.0])})
    infected = batch.series(scenario.declaration.series_by_key["infected"])[0]
    assert infected.tolist() == result_of(one_strategy(years=5, kappa=1)).series["infected"].tolist()


@pytest.mark.parametrize(
    ("model", "key", "order"), [("care-cascade", "diagnosis_rate", {}), ("prep", "p_f", {"order": 0.8})]
)
def test_in_every_model_a_curve_is_the_same_as_its_ramp(model, key, order):
    ramped = one_strategy([change(key, 2020, 0.1, 3)], 14, model, **{key: 0.02}, **order)
    curved = one_strategy([], 14, model, **{key: {"2020": 0.02, "2023": 0.1}}, **order)
    for name, values in result_of(ramped).series.items():
        assert result_of(curved).series[name] == pytest.approx(values, rel=1e-7, nan_ok=True)


def test_a_range_becomes_one_of_a_factor_with_its_value():
    curve = ecuador(parameters={"kappa": {"2020": 0.6}})
    assert curve.sensitivity.ranges["kappa"].ends == pytest.approx((2 / 3, 1))
    assert edits.set_values(curve, {"kappa": 0.3}).sensitivity.ranges["kappa"].ends == pytest.approx((0.2, 0.3))
    assert edits.set_values(ecuador(), {"kappa": curve.parameters["kappa"]}) == curve


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"factor": 2, "value": 1}, "not both"),
        ({}, "not both"),
        ({"factor": -1}, "factor"),
        ({"value": 1, "until": 2020}, "end after"),
    ],
)
def test_a_change_that_makes_no_sense_is_named(fields, cause):
    with pytest.raises(InputError, match=cause):
        new_scenario("prep", strategies=[{"changes": [{"parameter": "p_f", "year": 2020, **fields}]}])
