import pytest

from core.errors import InputError
from core.models.prep.parameters import USE
from core.sensitivity.run import SensitivityRun
from core.simulation.results import Extras
from core.simulation.run import simulate
from core.storage.reading import new_scenario
from tests.helpers import change, result_of


def brazil(preset="brazil", **parameters):
    return new_scenario("prep", preset, parameters=parameters)


def test_both_reproduction_numbers():
    summary = result_of(brazil()).summary
    assert (summary["r0_published"], summary["r0"]) == pytest.approx((3.674, 4.898), abs=5e-4)


@pytest.mark.parametrize(
    ("preset", "values", "percent"),
    [
        ("brazil", {}, 0.23),
        ("brazil", {"order": 0.6}, 11.9),
        ("brazil-corrected", {}, -0.028),
        ("brazil-corrected", {"p_e": 0.05}, -3.8),
    ],
)
def test_a_worse_injectable_always_comes_with_its_explanation(preset, values, percent):
    simulation = simulate(brazil(preset, **values))
    oral, injectable = (each.series["incidence"][2035 - 2018] for each in simulation.strategies)
    assert 100 * (injectable / oral - 1) == pytest.approx(percent, rel=0.02)
    explained = [note.preset for note in simulation.notes() if "does not cause HIV" in str(note.message)]
    assert explained == (["brazil-corrected"] if percent > 0 else [])


def test_rates_per_100000_use_the_years_average_population():
    result = result_of(brazil())
    assert result.series["mortality_per_100000"][3] == pytest.approx(
        1e5 * result.series["mortality"][3] / result.population[3:5].mean()
    )


def test_retention_and_adherence_give_the_rate_of_stopping():
    assert USE.write({"retention": 0.848, "adherence": 0.963}, {}) == {"p_f": 0.183376}
    assert USE.read(brazil().parameters) == {"retention": 0.725, "adherence": 0.923}


def test_the_overlay_is_the_simulation_at_each_order():
    overlay = simulate(brazil(order=0.8), extras=Extras(overlays=("deaths_by_order",))).strategies[0].overlays
    for order, (curve, _) in zip((0.6, 0.9, 1), overlay["deaths_by_order"], strict=True):
        assert curve.tolist() == result_of(brazil(order=order)).series["cumulative_deaths"].tolist()


def test_the_order_can_be_sampled():
    settings = {"samples": 30, "ranges": {"order": [0.5, 1], "nu": [2, 3]}, "outputs": ["incidence@2030", "r0"]}
    run = SensitivityRun(new_scenario("prep", sensitivity=settings))
    run.run()
    alone = result_of(brazil(**{key: float(column[7]) for key, column in run.samples.items()}))
    assert run.outputs(0)["incidence@2030"][7] == alone.series["incidence"][12]


@pytest.mark.parametrize(
    "fields",
    [
        {"parameters": {"order": 0}},
        {"parameters": {"order": 1.1}},
        {"strategies": [{"changes": [change("order", 2020, 0.5)]}]},
    ],
)
def test_an_impossible_order_is_refused(fields):
    with pytest.raises(InputError, match="order"):
        new_scenario("prep", **fields)


def test_a_yearly_total_cannot_be_asked_for_in_the_last_year():
    with pytest.raises(InputError, match="2018 to 2035"):
        SensitivityRun(new_scenario("prep", sensitivity={"outputs": ["incidence@2036"]}))
