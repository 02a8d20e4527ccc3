import json
import os
import re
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


def test_the_notice_leads_to_the_source_of_the_pinned_qt_and_to_its_third_party_notices():
    folder = ROOT / "build_spec" / "licences"
    notice = (folder / "NOTICE.txt").read_text("utf-8")
    pinned = re.search(r"PySide6-Essentials==(\S+)", (ROOT / "requirements.txt").read_text("utf-8"))[1]
    addresses = [line for line in notice.splitlines() if "https://" in line]
    assert addresses and all(pinned in line for line in addresses)
    assert all(path.name in notice for path in (folder / "qt").iterdir())
    third_party = (folder / "qt" / "THIRD-PARTY.txt").read_text("utf-8")
    assert all(name in third_party for name in ("FreeType", "HarfBuzz", "PCRE2", "LibPNG", "zlib"))
    assert re.search(r"Qt \d+\.\d+\.\d+", third_party)[0] in notice
