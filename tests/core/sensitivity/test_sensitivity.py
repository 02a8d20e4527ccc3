import threading
import tracemalloc

import pytest

from core.errors import Cancelled, InputError
from core.scenario import edits
from core.sensitivity.cautions import on_everything
from core.sensitivity.run import SensitivityRun
from core.simulation.cancellation import Cancellation
from core.simulation.run import simulate
from core.solvers import ode
from tests.helpers import change, ecuador


def test_one_seed_gives_one_result_on_any_number_of_threads():
    scenario = ecuador(years=20, sensitivity={"samples": 300, "seed": 0, "outputs": ["rc", "ratio@2030"]})
    one, three = (SensitivityRun(scenario).run(threads=threads) for threads in (1, 3))
    assert one.strategies == three.strategies


def test_each_run_is_the_simulation_of_its_sample():
    outputs = ["rc", "equilibrium_ratio", "peak_infected", "resistant@2050"]
    scenario = ecuador(years=50, sensitivity={"samples": 130, "outputs": outputs})
    run = SensitivityRun(scenario)
    run.run()
    sample = {key: float(column[129]) for key, column in run.samples.items()}
    for position, result in enumerate(simulate(edits.set_values(scenario, sample)).strategies):
        expected = [*(result.summary[key] for key in outputs[:3]), result.series["resistant"][36]]
        assert [values[129] for values in run.outputs(position).values()] == expected


def test_the_published_signs_reproduce_for_rc():
    for each in SensitivityRun(ecuador()).run().strategies:
        assert each.outputs["rc"].indices["beta"].low > 0 > each.outputs["rc"].indices["kappa"].high


def test_a_parameter_that_a_strategy_overrides_is_explained():
    strategies = [{"parameters": {"beta": 1}}, {"changes": [change("beta", 2014, 1)]}, {}]
    scenario = ecuador(strategies=strategies, sensitivity={"samples": 100, "outputs": ["rc"]})
    analysis = SensitivityRun(scenario).run()
    assert [each.outputs["rc"].indices["beta"].reason for each in analysis.strategies] == ["overridden"] * 2 + [None]
    assert "sets its own value" in str(on_everything(scenario.declaration, analysis)[-1])


def test_an_outcome_without_a_value_in_some_runs_says_how_many():
    settings = {
        "samples": 100,
        "ranges": {"beta": [0.01, 0.2], "chi": [0.4, 0.6]},
        "outputs": ["equilibrium_ratio", "rc"],
    }
    run = SensitivityRun(ecuador(strategies=[{}], sensitivity=settings))
    undefined = run.run().strategies[0].outputs["equilibrium_ratio"].undefined
    assert 0 < undefined == (run.outputs(0)["rc"] <= 1).sum() < 100


def test_solver_noise_is_not_taken_for_an_effect():
    settings = {"samples": 40, "ranges": {"sigma": [0.1, 5]}, "outputs": ["infected@2040"]}
    scenario = ecuador(parameters={"kappa": 1, "beta_r": 0}, strategies=[{}], sensitivity=settings)
    assert SensitivityRun(scenario).run().strategies[0].outputs["infected@2040"].indices["sigma"].reason == "constant"


def test_findings_arrive_before_the_end_and_cancel_stops_the_rest():
    cancellation, partials = Cancellation(), []

    def hear(analysis):
        partials.append(analysis)
        cancellation.cancel()

    with pytest.raises(Cancelled):
        SensitivityRun(ecuador(sensitivity={"samples": 200_000})).run(cancellation, partial=hear)
    assert [sum(each.inputs["beta"].counts) for each in partials] == [128]


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"samples": 200_001}, "limit of 1\u202f000\u202f000 runs"),
        ({"samples": 5}, "at least 12"),
        ({"outputs": ["infected@2200"]}, "2014 to 2114"),
        ({"outputs": []}, "at least one outcome"),
        ({"ranges": {}}, "at least one parameter"),
        ({"ranges": {"population": [10, 200]}}, "outnumber"),
    ],
)
def test_an_analysis_that_cannot_run_is_refused_at_once(settings, cause):
    with pytest.raises(InputError, match=cause):
        SensitivityRun(ecuador(sensitivity=settings))


def test_trajectories_are_not_kept():
    run = SensitivityRun(ecuador(strategies=[{}], sensitivity={"samples": 3000, "outputs": ["infected@2114"]}))
    simulate(ecuador())
    tracemalloc.start()
    run.run(threads=1)
    held = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    every_yearly_total = 3000 * 101 * 10 * 8
    assert held < every_yearly_total / 4


def test_two_threads_are_inside_the_solver_at_once(monkeypatch):
    both, integrate = threading.Barrier(2, timeout=60), ode.integrate
    monkeypatch.setattr(ode, "integrate", lambda *inputs: (both.wait(), integrate(*inputs))[1])
    scenario = ecuador(strategies=[{}], sensitivity={"samples": 256, "outputs": ["infected@2020"]})
    assert SensitivityRun(scenario).run(threads=2).samples_done == 256
