import pytest

from core.scenario.kept import Index
from core.sensitivity import cautions
from core.sensitivity.answers import Answer
from core.sensitivity.run import SensitivityRun
from core.storage import scenario_files
from tests.helpers import ecuador

OUTPUT = "equilibrium_ratio"


def analysed(method, strategies=({},)):
    """The ratio has no value where the epidemic dies out, which it does at the lower values of beta."""
    settings = {"method": method, "samples": 32, "ranges": {"beta": [0.01, 0.2], "chi": [0.4, 0.6]}}
    scenario = ecuador(years=2, strategies=list(strategies), sensitivity={**settings, "outputs": [OUTPUT, "rc"]})
    run = SensitivityRun(scenario)
    return scenario, run.run(), int((run.outputs(0)["rc"] <= 1).sum())


def notes(scenario, analysis, position=0):
    return " ".join(map(str, cautions.on_answer(Answer(scenario.declaration, analysis, position, OUTPUT))))


@pytest.mark.parametrize("method", ["sobol", "morris"])
def test_methods_that_need_every_run_say_so_and_what_to_do(method):
    scenario, analysis, missing = analysed(method)
    outputs, said = analysis.strategies[0].outputs, notes(scenario, analysis)
    assert [{each.reason for each in found.indices.values()} for found in outputs.values()] == [{"undefined"}, {None}]
    assert f"no value in {missing} of {analysis.samples_done} runs" in said
    assert "Narrow the ranges" in said
    assert "in any run" not in said


@pytest.mark.parametrize("method", ["sobol", "morris"])
def test_a_biased_index_in_an_older_file_is_kept_but_not_shown(method, tmp_path):
    scenario, analysis, _ = analysed(method)
    (strategy,) = analysis.strategies
    biased = dict.fromkeys(("beta", "chi"), Index(value=0.57, low=0.5, high=0.6, total=0.6))
    outputs = {**strategy.outputs, OUTPUT: strategy.outputs[OUTPUT].replace(indices=biased)}
    older = analysis.replace(strategies=(strategy.replace(outputs=outputs),))
    scenario_files.save(scenario.replace(analyses=(older,)), tmp_path / "older.horizonte")
    (opened,) = scenario_files.load(tmp_path / "older.horizonte").analyses
    shown, right = (Answer(scenario.declaration, each, 0, OUTPUT) for each in (opened, analysis))
    assert opened.strategies[0].outputs[OUTPUT].indices == biased
    assert (shown.sentence(), shown.table()) == (right.sentence(), right.table())
    assert notes(scenario, opened) == notes(scenario, analysis)


@pytest.mark.parametrize("method", ["prcc", "uncertainty"])
def test_the_other_methods_count_the_runs_they_rest_on(method):
    scenario, analysis, missing = analysed(method)
    assert f"rest on the other {32 - missing}," in notes(scenario, analysis)


def test_a_difference_says_when_the_baseline_lacks_runs():
    scenario, analysis, missing = analysed("uncertainty", [{"name": "A"}, {"name": "B", "parameters": {"beta": 0.3}}])
    assert f"that strategy has none in {missing} of 32" in notes(scenario, analysis, 1)
