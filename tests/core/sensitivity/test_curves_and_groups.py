import pytest

from core.declaration.curve import Curve
from core.scenario import edits
from core.scenario.ranges import Range
from core.sensitivity import cautions
from core.sensitivity.answers import Answer
from core.sensitivity.run import SensitivityRun
from core.simulation.run import simulate
from core.storage.examples import example

RANGES = {
    "transmission": Range(low=0.9, high=1.1),
    "dropout": Range(low=0.05, high=0.2),
    "share.msm": Range(low=0.01, high=0.02),
}


def answer_by(method, **settings):
    scenario = example("national", "national_retention")
    scenario = edits.set_sensitivity(scenario, method=method, ranges=RANGES, samples=8, **settings)
    return scenario, Answer(scenario.declaration, SensitivityRun(scenario).run(), 1, "final_infections")


def test_the_end_of_a_curves_range_is_the_whole_curve_times_that_factor():
    scenario, answer = answer_by("one-way")
    curve = scenario.parameters["transmission"]
    raised = edits.set_values(
        scenario, {"transmission": Curve(curve.years, tuple(1.1 * each for each in curve.values))}
    )
    expected = simulate(raised).strategies[1].summary["final_infections"]
    assert answer.findings.indices["transmission"].high == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("method", ["prcc", "sobol", "morris", "one-way"])
def test_a_factor_is_named_and_a_scaled_value_is_not_overridden(method):
    _, answer = answer_by(method)
    assert sum(row[0].endswith("(factor)") for row in answer.table()[1]) == 1
    assert answer.strategy.changes[0].parameter == "dropout"
    assert answer.findings.indices["dropout"].reason is None
    notes = {each.key for each in cautions.on_analysis(answer.model, answer.analysis)}
    assert {"findings.moves_history", "findings.shares_rescaled"} <= notes


def test_a_sweep_gives_its_span_and_says_that_there_is_no_reproduction_number():
    _, answer = answer_by("sweep", swept=("transmission",))
    assert "“New infections in 2035” runs from" in answer.sentence()
    assert "“National model” has no reproduction number" in answer.sentence()
    assert [answer.table()[1][at][0] for at in (0, -1)] == ["0.9", "1.1"]
