import numpy as np
import pytest

from core.declaration.curve import Curve
from core.fitting import tables
from core.fitting.keeping import Found, applied, kept
from core.scenario.inputs import Observation
from core.scenario.kept_fit import Forecast, HoldOut
from core.storage.reading import new_scenario

SEEN = (
    Observation(series="deaths", year=2009, value=100, low=90, high=110, reference=103),
    Observation(series="deaths", year=2010, value=200, low=190, high=210, reference=197),
    Observation(series="population", year=2020, value=1000),
)


def fitted():
    scenario = new_scenario("national").replace(observations=SEEN)
    values = {"transmission": Curve((2000.0, 2020.0), (0.1, 0.3)), "initial_infected": 12345.6}
    found = Found(values, SEEN, np.array([100.0, 220, 1000]), intervals={"transmission": ((0.1, 0.1), (0.2, 0.6))})
    return applied(scenario, kept(scenario, found))


def test_a_curve_is_told_in_the_last_year_of_the_epidemics_data():
    curve, plain = tables.values_table(fitted())[1]
    assert (curve[0][-7:], *curve[1:]) == ("in 2010", "0.2 per year", "0.1 to 0.4")
    assert ("".join(plain[1].split()), plain[2]) == ("12300people", "–")


def test_misses_stand_beside_the_sources_own():
    assert tables.misses_table(fitted())[1][0][1:] == ["5%", "+10%", "1 of 2", "14.1", "3"]


@pytest.mark.parametrize(
    ("hidden", "text", "held"),
    [
        ({"value": 95}, "95", "Yes"),
        ({"value": 80}, "80", "No"),
        ({"high": 500}, "<500", "Yes"),
        ({"low": 200}, ">200", "No"),
    ],
)
def test_a_hidden_figure_or_bound_is_set_beside_its_band(hidden, text, held):
    forecast = Forecast(
        observed=Observation(series="deaths", year=2010, **hidden), value=100, low=90, high=120, trend=70
    )
    scenario = fitted()
    scenario = scenario.replace(fit=scenario.fit.replace(test=HoldOut(last_year=2005, forecasts=(forecast,))))
    assert tables.test_table(scenario)[1] == [["Deaths from HIV", "2010", text, "100 (90 to 120)", held, "70"]]
