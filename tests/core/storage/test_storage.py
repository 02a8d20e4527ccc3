import json

import pytest

from core.errors import InputError
from core.models import MODELS
from core.scenario.presets import presets
from core.sensitivity.run import SensitivityRun
from core.storage import scenario_files
from core.storage.reading import new_scenario, scenario_from
from tests.helpers import change, ecuador

FULL = {
    "title": "Año 2027: «acción» <b>&</b>",
    "preset": "ecuador",
    "years": 60,
    "parameters": {"beta": 0.8},
    "strategies": [
        {"name": "Today", "parameters": {"treat_early": False}},
        {"name": "Campaña", "changes": [change("chi", 2027, 0.9, 3)]},
    ],
    "sensitivity": {"method": "prcc", "samples": 20, "ranges": {"beta": [0.53, 1.75]}, "outputs": ["infected@2050"]},
    "observations": [{"series": "prevalence", "year": 2016, "value": 0.105, "low": 0.08, "high": 0.13}],
    "calibration": {"strategy": "Today", "ranges": {"beta": [0.1, 3]}, "seed": 1},
}


def full_scenario():
    scenario = ecuador(**FULL)
    return scenario.replace(analyses=(SensitivityRun(scenario).run(),))


def test_everything_survives_saving_and_opening(tmp_path):
    scenario, path = full_scenario(), tmp_path / "José Pérez.horizonte"
    scenario_files.save(scenario, path)
    assert scenario_files.load(path) == scenario
    assert set(json.loads(path.read_bytes())["parameters"]) == set(scenario.declaration.parameters)


@pytest.mark.parametrize("model", MODELS)
def test_every_preset_gives_every_parameter_a_value_and_an_origin(model):
    for key, preset in presets(model).items():
        scenario = new_scenario(model, key)
        assert set(scenario.parameters) == set(scenario.usual.origins) == set(scenario.declaration.parameters)
        assert {name.partition(".")[0] for name in preset.origins} == set(MODELS[model].parameters)


def test_a_value_is_the_presets_then_the_scenarios_then_the_strategys():
    scenario = ecuador(
        preset="ecuador-90-90-90", parameters={"chi": 1, "mu": 0.1}, strategies=[{"parameters": {"mu": 0}}]
    )
    values = scenario.values(scenario.strategies[0])
    assert (values["beta"], values["chi"], values["mu"]) == (0.25, 1, 0)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_a_file_saved_again_by_notepad_opens_the_same(tmp_path, encoding):
    scenario, path = ecuador(**FULL), tmp_path / "notepad.horizonte"
    scenario_files.save(scenario, path)
    path.write_bytes(path.read_text("utf-8").replace("\n", "\r\n").encode(encoding))
    assert scenario_files.load(path) == scenario


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"version": 2, "new_thing": 1}, ["version", "2", "newer"]),
        ({"version": "1"}, ["version", "number 1"]),
        ({"format": "other"}, ["format", "horizonte-scenario"]),
        ({"model": "treatment_delay"}, ["model", "“treatment-delay”"]),
        ({"preset": "equador"}, ["preset", "“ecuador”"]),
        ({"yaers": 5}, ["yaers", "“years”"]),
        ({"years": 2001}, ["years", "2001", "1 to 2000"]),
        ({"years": 10.5}, ["years", "whole"]),
        ({"parameters": []}, ["parameters", "braces"]),
        ({"parameters": {"betta": 1}}, ["betta", "“beta”"]),
        ({"parameters": {"kappa": 60}}, ["parameters.kappa", "60", "0 to 1"]),
        ({"parameters": {"beta": "0,54"}}, ["parameters.beta", "number"]),
        ({"parameters": {"beta": True}}, ["parameters.beta", "number"]),
        ({"parameters": {"beta": float("nan")}}, ["parameters.beta", "NaN"]),
        ({"parameters": {"beta": 10**400}}, ["parameters.beta", "0 to 100"]),
        ({"parameters": {"stages": 501}}, ["parameters.stages", "1 to 500"]),
        ({"parameters": {"treat_late": 1}}, ["treat_late", "true or false"]),
        ({"parameters": {"early_stages": 43}}, ["early_stages", "more stages"]),
        ({"parameters": {"population": 10}}, ["initial_infected", "outnumber"]),
        ({"strategies": []}, ["strategies", "1 to 50"]),
        ({"strategies": [{}] * 51}, ["strategies", "51", "1 to 50"]),
        ({"strategies": [{"name": "A"}, {"name": "A"}]}, ["strategies[1].name", "already"]),
        ({"strategies": [{"nombre": "A"}]}, ["strategies[0]", "nombre", "name"]),
        ({"strategies": [{"changes": [{"parameter": "chi", "value": 1}]}]}, ["changes[0].year", "required"]),
        ({"strategies": [{"changes": [change("kappa", 2020, 2)]}]}, ["changes[0].value", "kappa", "0 to 1"]),
        ({"strategies": [{"changes": [change("stages", 2020, 5)]}]}, ["stages", "fixed at the start"]),
        ({"strategies": [{"changes": [change("chi", 2020, 1, -1)]}]}, ["ramp_years", "0 to 2000"]),
        ({"strategies": [{"changes": [change("chi", 2020, 1)] * 2}]}, ["chi", "two changes"]),
        ({"sensitivity": {"samples": 1_000_001}}, ["sensitivity.samples", "1000000"]),
        ({"sensitivity": {"method": "prc"}}, ["sensitivity.method", "“prcc”"]),
        ({"sensitivity": {"ranges": {"beta": [2, 1]}}}, ["ranges.beta", "below the maximum"]),
        ({"sensitivity": {"ranges": {"beta": [1]}}}, ["ranges.beta", "two numbers"]),
        ({"sensitivity": {"ranges": {"kappa": [0.5, 2]}}}, ["ranges.kappa", "0 to 1"]),
        ({"sensitivity": {"ranges": {"stages": [1, 5]}}}, ["ranges.stages", "cannot be given a range"]),
        ({"sensitivity": {"outputs": ["infected"]}}, ["outputs[0]", "infected@2050"]),
        ({"sensitivity": {"outputs": ["infectd@2050"]}}, ["outputs[0]", "“infected”"]),
        ({"sensitivity": {"strategy": "Nobody"}}, ["sensitivity.strategy", "Nobody"]),
    ],
)
def test_bad_input_names_the_file_the_field_and_what_is_allowed(scenario_file, fields, words):
    path = scenario_file(**fields)
    before = path.read_bytes()
    with pytest.raises(InputError) as refusal:
        scenario_files.load(path)
    assert [word for word in (str(path), *words) if word not in str(refusal.value)] == []
    assert path.read_bytes() == before


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b'{"format": "horizonte-scenario",\n "years": 0,5}', "line 2"),
        (b"[" * 100_000, "nesting"),
        (b"[" * 100 + b"]" * 100, "nesting"),
        (b'{"years": 1, "years": 2}', "twice"),
        (b"9" * 10_000, "digits"),
        (b"\x89PNG\x81\x8d", "not text"),
        (b'["Acci\xc3\xb3n",\n"\xff"]', "line 2 has a damaged"),
        (b"[1]", "not a Horizonte scenario"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_damaged_file_is_explained(tmp_path, content, cause):
    path = tmp_path / "damaged.horizonte"
    path.write_bytes(content)
    with pytest.raises(InputError, match=cause):
        scenario_files.load(path)


def places(data):
    for key in range(min(len(data), 2)) if isinstance(data, list) else data:
        yield data, key
        if isinstance(data[key], list | dict):
            yield from places(data[key])


@pytest.fixture(scope="module")
def saved():
    return json.dumps(full_scenario().model_dump(mode="json"))


JUNK = [None, True, -1, 0, 1e300, 10**400, "", "x", "\ud800", [], {}, [[]], {"\ud800": 1}, {"\ud800": []}, {"x": 1}]


@pytest.mark.parametrize("junk", JUNK, ids=range(len(JUNK)))
def test_any_damage_to_one_value_is_named_or_harmless(saved, junk):
    document = json.loads(saved)
    for parent, key in list(places(document)):
        sound, parent[key] = parent[key], junk
        try:
            scenario = scenario_from(document)
        except InputError as error:
            assert str(error).encode()
        else:
            assert scenario_from(json.loads(scenario.model_dump_json())) == scenario, key
        parent[key] = sound
