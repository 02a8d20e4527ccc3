from pathlib import Path

from core.analysis.simulation import simulate
from core.scenario.reading import new_scenario

ROOT = Path(__file__).parent.parent


def ecuador(**fields):
    return new_scenario("treatment-delay", **fields)


def one_strategy(changes=(), years=100, model="treatment-delay", **parameters):
    return new_scenario(model, years=years, parameters=parameters, strategies=[{"changes": list(changes)}])


def result_of(scenario):
    return simulate(scenario).strategies[0]


def change(parameter, year, value, ramp_years=0):
    return {"parameter": parameter, "year": year, "value": value, "ramp_years": ramp_years}
