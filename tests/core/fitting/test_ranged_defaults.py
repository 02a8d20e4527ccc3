import subprocess
import sys

import pytest

from core.fitting.keeping import applied
from core.fitting.ranged.defaults import default_choice, default_range
from core.models import MODELS
from core.scenario import edits
from core.scenario.presets import presets
from core.storage.reading import new_scenario
from tests.core.fitting.test_calibration import calibrate, kinds_of, synthetic, values_of, with_settings
from tests.helpers import ROOT, result_of


@pytest.mark.parametrize(("model", "preset"), [(model, preset) for model in MODELS for preset in presets(model)])
def test_every_default_range_is_valid_and_holds_the_present_value(model, preset):
    scenario = new_scenario(model, preset=preset)
    for key in (key for key, each in scenario.declaration.parameters.items() if each.is_continuous):
        (parameter, value), spread = scenario.sampled(key), default_range(scenario, key)
        spread.check(parameter, key)
        assert spread.low <= value <= spread.high, key


def test_default_ranges_load_no_solver():
    code = "import sys, core.fitting.ranged.defaults; sys.exit(bool({'numba', 'scipy'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=False).returncode == 0


def test_a_rate_far_below_the_published_one_is_found_unaided_and_called_implausible():
    scenario = synthetic("treatment-delay", 1, truth={"beta": 0.034}, series=["prevalence"], calibration={})
    fit = calibrate(scenario)
    assert values_of(fit) == pytest.approx({"beta": 0.034}, rel=0.15)
    concerns = {each.kind: each.parameters for each in fit.concerns}
    assert concerns["chosen"] == concerns["far_from_usual"] == ("beta",)
    assert calibrate(applied(scenario, fit)).parameters == fit.parameters


@pytest.mark.parametrize(
    ("model", "truth", "series"),
    [
        ("treatment-delay", {"beta": 0.7, "initial_infected": 300}, ["prevalence", "resistant"]),
        ("care-cascade", {"diagnosis_rate": 0.005, "treatment_rate": 0.01}, ["diagnosed_share", "treated_share"]),
        ("prep", {"d_h": 0.15}, ["mortality", "diagnosed"]),
    ],
)
def test_the_choice_falls_on_what_differs(model, truth, series):
    assert set(default_choice(synthetic(model, 1, truth=truth, series=series))) == set(truth)


def test_the_choice_leaves_out_what_the_strategy_sets_and_needs_observations():
    assert "beta" not in default_choice(synthetic("treatment-delay", 1, strategies=[{"parameters": {"beta": 1}}]))
    assert default_choice(new_scenario("treatment-delay")) == {}


def test_a_smooth_series_without_intervals_does_not_swamp_the_others():
    truth = {"suppression_rate": 0.03, "condom_use": 0.85}
    fields = {"years": 13, "strategies": [{}]}
    start = new_scenario("care-cascade").start_year
    right = result_of(new_scenario("care-cascade", parameters=truth, **fields)).series
    # As another model might give it: smooth, and in a shape that this one has only with little suppression.
    other = result_of(
        new_scenario("care-cascade", parameters={"suppression_rate": 0.006, "condom_use": 0.93}, **fields)
    )
    suppressed = float(right["suppressed_share"][3])
    observations = [
        {"series": "suppressed_share", "year": start + 3, "value": suppressed, "low": 0.7 * suppressed},
        *({"series": "prevalence", "year": start + i, "value": float(other.series["prevalence"][i])} for i in range(9)),
    ]
    ranges = {"suppression_rate": [0.001, 0.2], "condom_use": [0.5, 1]}
    fit = calibrate(new_scenario("care-cascade", observations=observations, calibration={"ranges": ranges}, **fields))
    assert other.series["suppressed_share"][3] < 0.8 * suppressed
    assert fit.modelled[0] == pytest.approx(suppressed, rel=0.05)
    assert fit.misses["prevalence"].typical < 0.03


def test_only_the_chosen_years_are_fitted():
    scenario = synthetic("care-cascade", 1)
    first = scenario.start_year
    wrong = [each.replace(year=first + 11.5) for each in scenario.observations[:1]]
    fit = calibrate(with_settings(edits.add_observations(scenario, wrong), first_year=first + 2, last_year=first + 10))
    assert {each.year - first for each in fit.observations} == set(range(2, 11))
    assert next(each.numbers for each in fit.concerns if each.kind == "left_out") == {"count": 7}
    assert "misfit" not in kinds_of(fit)


@pytest.mark.parametrize(
    ("series", "assumed"),
    [(["new_infections"], [("cumulative_deaths",)]), (["new_infections", "deaths"], [])],
)
def test_outcomes_that_no_data_bear_on_are_named(series, assumed):
    fit = calibrate(synthetic("care-cascade", 1, series=series))
    assert [each.series for each in fit.concerns if each.kind == "assumed"] == assumed
