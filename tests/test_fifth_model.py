import shutil
import subprocess
import sys

from tests.helpers import ROOT


def test_a_fifth_model_needs_only_what_the_doc_lists(tmp_path):
    for name in ("core", "gui", "resources", "tests"):
        shutil.copytree(ROOT / name, tmp_path / name, ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copy(ROOT / "pyproject.toml", tmp_path)
    shutil.copytree(ROOT / "tests" / "fifth_model", tmp_path, dirs_exist_ok=True)
    (tmp_path / "use_it.py").rename(tmp_path / "tests" / "gui" / "test_it.py")
    with (tmp_path / "core" / "models" / "__init__.py").open("a") as registry:
        registry.write('from core.models import simple\nMODELS["simple"] = simple.MODEL\n')
    tests = ["tests/gui/test_it.py", "tests/core/test_i18n.py"]
    done = subprocess.run([sys.executable, "-m", "pytest", "--tb=short", *tests], cwd=tmp_path, capture_output=True)
    assert done.returncode == 0, (done.stdout + done.stderr).decode()
