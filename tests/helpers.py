import json
from pathlib import Path

import pytest

from core.simulation.run import simulate
from core.storage.reading import any_scenario, new_scenario, scenario_from

ROOT = Path(__file__).parent.parent
# Real files that may not be redistributed. Tests that read them are skipped where they are absent.
REAL_DATA = ROOT.parent / "shared" / "data"


def real_file(name):
    if not (REAL_DATA / name).exists():
        pytest.skip(f"{name} is not available")
    return REAL_DATA / name


def network_scenario(**fields):
    return any_scenario("network", **fields)


def ecuador(**fields):
    return new_scenario("treatment-delay", **fields)


def one_strategy(changes=(), years=100, model="treatment-delay", **parameters):
    return new_scenario(model, years=years, parameters=parameters, strategies=[{"changes": list(changes)}])


def result_of(scenario):
    return simulate(scenario).strategies[0]


def change(parameter, year, value, ramp_years=0):
    return {"parameter": parameter, "year": year, "value": value, "ramp_years": ramp_years}


def every_flow(**parameters):
    """A national scenario whose made-up values use every flow."""
    data = json.loads((ROOT / "tests" / "expected" / "national.json").read_text())["scenario"]
    return scenario_from({**data, "parameters": {**data["parameters"], **parameters}})


def split_in_halves(scenario, key):
    data = scenario.model_dump(mode="json", exclude_none=True)
    twin, values = f"{key}_{len(data['groups'])}", data["parameters"]
    for row in (group[name] for group in data["groups"] for name in ("mixing", "turnover_to") if key in group[name]):
        row[key] = row[twin] = row[key] / 2
    data["groups"] += [{**group, "key": twin} for group in data["groups"] if group["key"] == key]
    values[f"share.{key}"] /= 2
    values |= {name.replace(key, twin): value for name, value in values.items() if name.endswith(f".{key}")}
    return scenario_from(data)
