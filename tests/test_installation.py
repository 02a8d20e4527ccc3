import json
import os
import shutil
import subprocess
import sys

from tests.helpers import ROOT


def test_the_installed_command_runs_with_all_its_resources(tmp_path, scenario_file):
    source, target = tmp_path / "source", tmp_path / "installed"
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".*", "build", "dist", "__pycache__", "*.egg-info"))
    pip = [sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--no-index", "--no-build-isolation"]
    subprocess.run([*pip, "--target", target, source], check=True)

    def shipped(root):
        files = (path for top in ("core", "gui", "resources") for path in (root / top).rglob("*.*"))
        return {path.relative_to(root) for path in files if path.suffix != ".pyc"}

    assert shipped(target) == shipped(source)
    command = [target / "bin" / "horizonte", "run", scenario_file(years=1), "--json"]
    environment = {**os.environ, "PYTHONPATH": str(target), "NUMBA_DISABLE_JIT": "1"}
    printed = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, check=True).stdout
    assert round(json.loads(printed)["strategies"][4]["summary"]["rc"], 2) == 7.23
