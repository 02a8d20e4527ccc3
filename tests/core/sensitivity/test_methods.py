from typing import get_args

import numpy as np
import pytest

from core.errors import InputError
from core.models import MODELS
from core.scenario import edits
from core.scenario.inputs import Method
from core.scenario.ranges import Range
from core.sensitivity import cautions
from core.sensitivity.answers import Answer
from core.sensitivity.run import SensitivityRun
from core.simulation.run import simulate
from core.solvers import caputo
from core.storage import scenario_files
from core.storage.reading import new_scenario
from tests.helpers import ecuador, result_of

PARAMETERS = MODELS["treatment-delay"].parameters


def answer_to(scenario, position=0):
    analysis = SensitivityRun(scenario).run()
    return Answer(scenario.declaration, analysis, position, analysis.settings.outputs[0])


@pytest.mark.parametrize("method", get_args(Method))
@pytest.mark.parametrize("model", MODELS)
def test_every_method_runs_on_every_model_repeatably_and_is_kept(model, method, tmp_path):
    scenario = new_scenario(model, years=8, sensitivity={"method": method, "samples": 16, "seed": 0, "over_time": True})
    analysis = SensitivityRun(scenario).run(threads=1)
    assert analysis.strategies == SensitivityRun(scenario).run(threads=3).strategies
    scenario_files.save(scenario.replace(analyses=(analysis,)), tmp_path / "kept")
    assert scenario_files.load(tmp_path / "kept").analyses == (analysis,)
    answer = Answer(scenario.declaration, analysis, min(1, len(scenario.strategies) - 1), analysis.settings.outputs[0])
    assert answer.sentence().endswith(".")
    assert {len(row) for row in answer.table()[1]} == {len(answer.table()[0])}


def test_the_tornado_gives_the_mexican_one_way_effects():
    outputs = ["cumulative_infections_monthly_sum@2012", "total_infections_monthly_sum"]
    found = answer_to(
        new_scenario("care-cascade", sensitivity={"method": "one-way", "outputs": outputs})
    ).analysis.strategies[0]

    def percent(output, key, end):
        index = found.outputs[outputs[output]].indices[key]
        return round(100 * (getattr(index, end) / index.value - 1), 1)

    ends = [(0, "condom_use", "high"), (0, "condom_efficacy", "low"), (0, "receptive_risk", "high")]
    ends += [(0, "suppression_rate", "high"), (1, "suppression_rate", "high")]
    assert [percent(*each) for each in ends] == [-38.0, 28.1, 87.3, -5.2, -28.2]


def test_bands_and_differences_come_from_shared_samples():
    run = SensitivityRun(
        ecuador(years=30, sensitivity={"method": "uncertainty", "samples": 200, "outputs": ["resistant@2044"]})
    )
    found = run.run().strategies[4]
    own, baseline = (run.outputs(position)["resistant@2044"] for position in (4, 0))
    shares = [0.025, 0.25, 0.5, 0.75, 0.975]
    assert [curve[-1] for curve in found.bands["resistant"]] == pytest.approx(np.quantile(own, shares), rel=1e-5)
    assert found.outputs["resistant@2044"].difference == pytest.approx(np.quantile(own - baseline, shares))
    assert 0 < found.outputs["resistant@2044"].lower_than[2] == np.mean(own < run.outputs(2)["resistant@2044"]) < 1


def test_prcc_over_time_ends_on_the_prcc_of_the_last_year():
    found = answer_to(
        ecuador(years=20, sensitivity={"samples": 60, "over_time": True, "outputs": ["infected@2034"]})
    ).findings
    assert found.over_time["beta"][0] is None
    assert found.over_time["beta"][-1] == found.indices["beta"].value


def test_a_sweep_finds_where_rc_is_one():
    scenario = ecuador(
        sensitivity={"method": "sweep", "ranges": {"kappa": [0, 1], "beta": [0.01, 0.5]}, "swept": ["beta"]}
    )
    answer = answer_to(scenario, 4)
    at_crossing = simulate(edits.set_values(scenario, {"beta": answer.crossing})).strategies[4]
    assert at_crossing.summary["rc"] == pytest.approx(1)
    assert "is under about 0.0" in answer.sentence()


def test_a_heat_map_holds_the_simulation_at_each_point():
    scenario = ecuador(sensitivity={"method": "sweep", "ranges": {"kappa": [0, 1], "beta": [0.1, 0.5]}})
    expected = result_of(edits.set_values(scenario, {"kappa": 0.25, "beta": 0.5})).summary["equilibrium_infected"]
    assert answer_to(scenario).findings.values[10 * 41 + 40] == pytest.approx(expected, rel=1e-5)


def test_an_effect_that_turns_back_and_too_few_samples_are_warned_of():
    answer = answer_to(ecuador())
    assert [key for key, index in answer.findings.indices.items() if not index.monotonic] == ["alpha"]
    assert "Progression to AIDS" not in answer.sentence()
    few = answer_to(ecuador(sensitivity={"method": "sobol", "samples": 16}))
    assert {"findings.few_samples", "findings.wide"} <= {
        each.key for each in (*cautions.on_analysis(few.model, few.analysis), *cautions.on_answer(few))
    }


def test_failed_runs_are_counted(monkeypatch):
    monkeypatch.setattr(caputo, "MOST_STEPS", 0)
    answer = answer_to(new_scenario("prep", parameters={"order": 0.5}, sensitivity={"samples": 20}))
    assert "20 of 20 runs could not be solved" in str(cautions.on_analysis(answer.model, answer.analysis)[-1])


@pytest.mark.parametrize(
    ("spread", "shares", "values"),
    [
        ({"distribution": "log-uniform", "low": 0.01, "high": 1}, [0, 0.5, 1], [0.01, 0.1, 1]),
        ({"distribution": "triangular", "low": 0.2, "value": 0.4, "high": 1}, [0, 0.25, 1], [0.2, 0.4, 1]),
        ({"distribution": "interval", "low": 0.5, "value": 0.9, "high": 0.99}, [0.025, 0.5, 0.975], [0.5, 0.9, 0.99]),
        ({"distribution": "interval", "low": 0, "value": 0.9, "high": 1}, [0.025, 0.5, 0.975], [0, 0.9, 1]),
    ],
)
def test_each_shape_has_its_quantiles_and_stays_within_the_bounds(spread, shares, values):
    shape = ecuador(sensitivity={"ranges": {"kappa": spread}}).sensitivity.ranges["kappa"]
    assert shape.quantiles(np.array(shares), PARAMETERS["kappa"]) == pytest.approx(values)
    assert np.all(np.abs(shape.quantiles(np.linspace(0, 1, 1001), PARAMETERS["kappa"]) - 0.5) <= 0.5)


@pytest.mark.parametrize(
    ("spread", "cause"),
    [
        ({"distribution": "log-uniform", "low": 0, "high": 1}, "above 0"),
        ({"distribution": "triangular", "low": 0, "high": 1}, "central value"),
        ({"distribution": "normal", "low": 0, "high": 1}, "uniform, triangular"),
    ],
)
def test_a_malformed_range_is_named(spread, cause):
    with pytest.raises(InputError, match=cause):
        ecuador(sensitivity={"ranges": {"kappa": spread}})


def test_a_range_moves_with_its_value_and_back_without_leaving_the_bounds():
    moved = Range(low=0.4, high=0.8).moved(PARAMETERS["kappa"], 0.6, 0.99)
    assert moved.low < 0.99 < moved.high < 1
    assert moved.moved(PARAMETERS["kappa"], 0.99, 0.6).ends == pytest.approx((0.4, 0.8), rel=1e-5)
