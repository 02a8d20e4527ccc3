from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
import roadrunner

from core.declaration.outputs import Integral, Yearly
from core.errors import InputError
from core.models import MODELS
from core.reports.sbml import write_sbml
from core.storage.examples import example
from core.storage.reading import new_scenario
from tests.helpers import change, result_of


def sbml(scenario):
    return write_sbml(scenario, scenario.strategies[0]).decode()


def simulated(scenario, keys):
    runner = roadrunner.RoadRunner(sbml(scenario))
    runner.integrator.relative_tolerance = 1e-10
    return dict(zip(keys, np.array(runner.simulate(0, scenario.years, scenario.years + 1, keys)).T, strict=True))


def assert_alike(series, theirs, ours):
    # A year's count is known in SBML once the year has ended.
    ours = np.roll(ours, 1) if isinstance(series, Yearly) else np.asarray(ours)
    assert theirs == pytest.approx(ours, abs=1e-5 * np.nanmax(np.abs(ours)), nan_ok=True), series.key


@pytest.mark.parametrize(
    ("model", "changes", "values"),
    [
        (
            "treatment-delay",
            [change("chi", 2020, 0.9, 3), change("treat_early", 2025, False)],
            {"stages": 12, "dropout": 0.1},
        ),
        ("care-cascade", [change("condom_use", 2015, 0.9, 4), change("condom_use", 2025, 0.2)], {}),
        ("prep", [change("p_f", 2024, 0.18)], {"test_at_entry": True}),
    ],
)
def test_libroadrunner_gets_every_series_from_the_sbml(model, changes, values):
    scenario = new_scenario(
        model, years=30, parameters=values, strategies=[{"name": "<b>A & B</b>", "changes": changes}]
    )
    ours, theirs = result_of(scenario).series, simulated(scenario, list(MODELS[model].series_by_key))
    for series in MODELS[model].series:
        assert_alike(series, theirs[series.key], ours[series.key])
    assert "&lt;b&gt;A &amp; B" in sbml(scenario)


def test_an_integral_is_exported_even_under_a_key_that_is_taken(monkeypatch):
    model = MODELS["prep"]
    added = Integral("prep", model.series_by_key["prep"].expression)
    monkeypatch.setitem(
        MODELS, "prep", replace(model, series=tuple(added if s.key == "prep" else s for s in model.series))
    )
    scenario = new_scenario("prep", years=5, parameters={"p_f": 0.18}, strategies=[{}])
    assert_alike(added, simulated(scenario, ["series_prep"])["series_prep"], result_of(scenario).series["prep"])


@pytest.mark.parametrize("model", MODELS)
def test_time_is_declared_in_years(model):
    body = ElementTree.fromstring(sbml(new_scenario(model))).find("{*}model")
    unit = body.find(f".//{{*}}unitDefinition[@id='{body.get('timeUnits')}']//{{*}}unit")
    assert (unit.get("kind"), float(unit.get("multiplier"))) == ("second", 365.25 * 86400)


@pytest.mark.parametrize(
    ("scenario", "cause"),
    [(new_scenario("prep", parameters={"order": 0.9}), "fractional"), (example("network", "network_chain"), "network")],
)
def test_what_sbml_cannot_hold_is_refused_with_the_reason(scenario, cause):
    with pytest.raises(InputError, match=cause):
        sbml(scenario)
