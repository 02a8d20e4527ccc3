"""Gathers the licences of everything that is bundled."""

import re
import shutil
from importlib.metadata import distributions
from pathlib import Path

from build_spec.dev import ROOT
from build_spec.tools import SPEC, require

_LICENCE = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)
# Their wheels carry no open-source licence text; build_spec/licences has it.
_QT = {"pyside6-essentials", "shiboken6"}
# Installed only because the font's package asks for it.
_NOT_BUNDLED = {"fontpkg"}


def _normal(name: str) -> str:
    return name.lower().replace("_", "-")


def write_licences(program: Path, packages: Path, python_licence: Path) -> None:
    folder = program / "licences"
    shutil.copytree(SPEC / "licences", folder, dirs_exist_ok=True)
    (folder / "python").mkdir(exist_ok=True)
    shutil.copy(python_licence, folder / "python" / "LICENSE.txt")
    pinned = re.findall(r"^([\w-]+)==", (ROOT / "requirements.txt").read_text(), re.MULTILINE)
    installed = {_normal(each.name): each for each in distributions(path=[str(packages)])}
    # PyInstaller's boot loader is part of the executable.
    names = sorted({*map(_normal, pinned), "pyinstaller"} - _QT - _NOT_BUNDLED)
    for name in names:
        for file in installed[name].files or ():
            if _LICENCE.search(str(file)) and file.suffix not in (".py", ".pyc"):
                (folder / name).mkdir(exist_ok=True)
                shutil.copy(str(file.locate()), folder / name / "-".join(file.parts[1:][-4:]))
    missing = [name for name in names if not (folder / name).exists()]
    require(not missing, f"a licence for every package {missing or ''}")
