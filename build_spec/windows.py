"""The frozen Windows program, as an installer and as a portable zip. On Linux it is made under Wine."""

import os
import re
import shutil
import sys
import sysconfig
from pathlib import Path

import pefile

from build_spec import icons, wine
from build_spec.dev import install_system_packages
from build_spec.licence_files import write_licences
from build_spec.tools import BUILD, DIST, SPEC, freeze_arguments, frozen_folder, require, run
from core import VERSION
from core.i18n import catalogue

PROGRAM = frozen_folder("windows")
INSTALLER = DIST / f"Horizonte-{VERSION}-setup.exe"
ARCHIVE = DIST / f"Horizonte-{VERSION}-windows-portable.zip"

_IN_WINDOWS_10 = re.compile(
    r"(api-ms-win-.*|advapi32|authz|bcrypt|bcryptprimitives|comctl32|comdlg32|crypt32|d2d1|d3d9|d3d11|d3d12|dbghelp|dwmapi|"
    r"dwrite|dxgi|gdi32|imm32|iphlpapi|kernel32|mpr|msvcrt|netapi32|ntdll|ole32|oleaut32|opengl32|psapi|rpcrt4|setupapi|"
    r"shcore|shell32|shlwapi|ucrtbase|uiautomationcore|user32|userenv|uxtheme|version|winmm|ws2_32|wtsapi32)\.dll"
)
_NSIS_LANGUAGES = {"en": "ENGLISH", "es": "SPANISH", "pt": "PORTUGUESEBR"}


def freeze() -> None:
    if os.name == "nt":
        run(sys.executable, *freeze_arguments("windows"))
        write_licences(PROGRAM, Path(sysconfig.get_path("purelib")), Path(sys.base_prefix) / "LICENSE.txt")
    else:
        wine.prepare_python()
        with wine.fresh_prefix("build") as environment:
            arguments = [re.sub(r"(^|=)/", r"\1Z:/", word) for word in freeze_arguments("windows")]
            require(wine.run_program(environment, wine.PYTHON / "python.exe", *arguments) == 0, "frozen under Wine")
        write_licences(PROGRAM, wine.PYTHON / "Lib/site-packages", wine.PYTHON / "LICENSE.txt")
    _check_imports()


def _check_imports() -> None:
    """Wine's own libraries could hide one that a real Windows lacks."""
    binaries = [path for path in PROGRAM.rglob("*") if path.suffix.lower() in (".exe", ".dll", ".pyd")]
    bundled, missing = {path.name.lower() for path in binaries}, set()
    for path in binaries:
        with pefile.PE(path, fast_load=True) as image:
            image.parse_data_directories(
                [pefile.DIRECTORY_ENTRY["IMAGE_DIRECTORY_ENTRY_IMPORT"]], import_dllnames_only=True
            )
            names = {entry.dll.decode().lower() for entry in getattr(image, "DIRECTORY_ENTRY_IMPORT", ())}
        missing |= {f"{path.name} → {name}" for name in names - bundled if not _IN_WINDOWS_10.fullmatch(name)}
    require(not missing, f"every import is bundled or part of Windows 10 {sorted(missing) or ''}")


def package() -> None:
    shutil.make_archive(str(ARCHIVE.with_suffix("")), "zip", PROGRAM.parent, PROGRAM.name)
    install_system_packages(["nsis"])
    texts = BUILD / "windows" / "texts.nsh"
    texts.write_text(
        "".join(
            f'LangString {name} ${{LANG_{language}}} "{catalogue()[key][code]}"\n'
            for name, key in (("FileKind", "file.kind"), ("InUse", "installer.in_use"))
            for code, language in _NSIS_LANGUAGES.items()
        ),
        encoding="utf-8-sig",
    )
    makensis = shutil.which("makensis") or shutil.which("makensis", path=f"{os.environ.get('PROGRAMFILES(X86)')}/NSIS")
    require(makensis, "NSIS is installed")
    kilobytes = sum(path.stat().st_size for path in PROGRAM.rglob("*")) // 1024
    values = {
        "VERSION": VERSION,
        "PROGRAM": PROGRAM,
        "OUT": INSTALLER,
        "ICON": icons.ICO,
        "TEXTS": texts,
        "SIZE": kilobytes,
    }
    # Debian's Wine has no 32-bit half, and NSIS for Windows has no 64-bit one.
    target = [] if os.name == "nt" else ["-XTarget amd64-unicode"]
    run(makensis, "-V2", *target, *(f"-D{name}={value}" for name, value in values.items()), SPEC / "installer.nsi")
