import json

import pytest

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
