import json

import pytest

from core.scenario.budget_state import is_stale
from core.scenario.fit_state import staleness
from core.storage import scenario_files
from tests.helpers import ROOT


def holds(whole, part):
    if isinstance(part, dict):
        return all(key in whole and holds(whole[key], value) for key, value in part.items())
    if isinstance(part, list):
        return len(whole) == len(part) and all(map(holds, whole, part))
    return whole == part


@pytest.mark.parametrize("path", sorted((ROOT / "tests" / "fixtures").glob("*.horizonte")), ids=lambda path: path.stem)
def test_a_file_saved_by_a_release_opens_whole(path, tmp_path):
    scenario_files.save(scenario_files.load(path), tmp_path / "again")
    assert holds(json.loads((tmp_path / "again").read_bytes()), json.loads(path.read_bytes()))


@pytest.mark.parametrize("name", ["national", "country"])
def test_a_saved_fit_and_allocation_still_belong_to_their_scenario(name):
    scenario = scenario_files.load(ROOT / "tests" / "fixtures" / f"version-1-{name}.horizonte")
    assert scenario.allocation and not is_stale(scenario) and staleness(scenario, scenario.fit) is None
