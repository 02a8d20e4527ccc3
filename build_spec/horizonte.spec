# The one-folder build, for Windows, Linux and macOS. `dev.py build` runs it.
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files

ROOT = Path(SPECPATH).parent
sys.path.insert(0, str(ROOT))
from core import VERSION
from gui.desktop import fonts

UNUSED_MODULES = [
    *(f"PySide6.Qt{name}" for name in "Network Qml Quick Sql Test DBus Xml Designer Help UiTools PrintSupport".split()),
    *(f"pyqtgraph.{name}" for name in "opengl examples console flowchart jupyter canvas dockarea".split()),
    *"matplotlib PIL tkinter sqlite3 ssl _ssl readline curses pydoc_data lib2to3 xmlrpc".split(),
    *"pytest hypothesis mypy rich pygments setuptools pkg_resources pip yaml fontpkg h5py roadrunner pycaputo".split(),
    *"numba.cuda numba.tests numba.pycc numpy.f2py.tests numpy.distutils pydantic.mypy pydantic.v1 tests".split(),
    # python-docx needs only lxml.etree, and some of isoschematron's files have no licence.
    *(f"lxml.{name}" for name in "html isoschematron objectify".split()),
]
UNUSED_FILES = re.compile(
    r"Qt6(Network|Qml|Quick|Pdf|VirtualKeyboard|EglFS|EglFs|Wayland|WlShell|Test)|opengl32sw"
    r"|plugins/(tls|networkinformation|egldeviceintegrations|generic|wayland|xcbglintegrations)"
    r"|(lib)?q(gtk3|vnc|linuxfb|minimal|eglfs|vkkhrdisplay|wayland|direct2d|pdf|tiff|webp|wbmp|tga|icns|gif|jpeg)"
    r"|qtvirtualkeyboard|(Qt|PySide6)/translations/(?!qtbase_(es|pt_BR))|/tests/|(tbb|omp)pool|\.pyi$"
    # Windows has its own C runtime, and the copy under Wine is not ours to ship.
    r"|(?i:ucrtbase|api-ms-win-)"
)


def own_modules(package):
    """Commands and workers are imported by name or on first use."""
    return [".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__") for path in (ROOT / package).rglob("*.py")]


def without_orphans(entries):
    """Drops the system libraries that only a plugin left out above had asked for."""
    from PyInstaller.depend.bindepend import get_imports

    system = {entry[0]: entry for entry in entries if entry[1].startswith(("/lib", "/usr/lib")) and "python" not in entry[1]}
    kept = [entry for entry in entries if entry[0] not in system]
    for _, source, kind in kept:
        if kind != "SYMLINK":
            kept += [system.pop(name) for name, _ in get_imports(source) if name in system]
    return kept


def compiled_kernels():
    """In a process of its own, so that every kernel is compiled afresh."""
    cache = Path(workpath) / "cache"
    shutil.rmtree(cache, ignore_errors=True)
    script = f"import sys; sys.path.insert(0, {str(ROOT)!r}); from gui.workers.warm_up import load_solvers; load_solvers()"
    subprocess.run([sys.executable, "-c", script], env={**os.environ, "HORIZONTE_CACHE": str(cache)}, check=True)
    return [(str(path), "resources/kernels") for path in (cache / "kernels").iterdir()]


def version_details(description):
    from PyInstaller.utils.win32 import versioninfo as info

    numbers = (*map(int, VERSION.split(".")), 0)
    texts = {"ProductName": "Horizonte", "FileDescription": description, "FileVersion": VERSION, "ProductVersion": VERSION}
    table = info.StringTable("040904B0", [info.StringStruct(*item) for item in texts.items()])
    return info.VSVersionInfo(
        info.FixedFileInfo(numbers, numbers), [info.StringFileInfo([table]), info.VarFileInfo([info.VarStruct("Translation", [1033, 1200])])]
    )


resources = [path for path in (ROOT / "resources").rglob("*.*") if path.suffix not in (".py", ".pyc")]
analysis = Analysis(
    [str(ROOT / "main.py")],
    pathex=[str(ROOT)],
    datas=[(str(path), str(path.parent.relative_to(ROOT))) for path in resources]
    + [(str(path), "resources/fonts") for path in fonts.files()]
    + compiled_kernels()
    # Sobol sequences read a table that PyInstaller does not know of.
    + collect_data_files("scipy.stats", includes=["*.npz"], excludes=["tests"]),
    hiddenimports=own_modules("core") + own_modules("gui") + ["numba._devicearray"],
    excludes=UNUSED_MODULES,
    # The kernel cache is keyed by these files' text. python-docx finds its templates through its own folders.
    module_collection_mode={"core.solvers": "py", "docx.parts": "py"},
)
binaries, datas = (
    [entry for entry in entries if not UNUSED_FILES.search(f"/{entry[0]} {entry[1] if entry[2] == 'SYMLINK' else ''}".strip().replace("\\", "/"))]
    for entries in (analysis.binaries, analysis.datas)
)
if sys.platform == "linux":
    binaries = without_orphans(binaries)
archive = PYZ(analysis.pure)


def program(name, console, **details):
    return EXE(archive, analysis.scripts, exclude_binaries=True, name=name, console=console, upx=False, **details)


if sys.platform == "win32":
    icon = str(ROOT / "build" / "horizonte.ico")
    programs = [
        program("Horizonte", False, icon=icon, version=version_details("Horizonte")),
        program("horizonte-cli", True, icon=icon, version=version_details("Horizonte commands")),
    ]
else:
    programs = [program("horizonte", sys.platform != "darwin")]
folder = COLLECT(*programs, binaries, datas, name="horizonte", upx=False)

if sys.platform == "darwin":
    document = {"CFBundleTypeName": "Horizonte scenario", "CFBundleTypeExtensions": ["horizonte"], "CFBundleTypeRole": "Editor"}
    BUNDLE(
        folder,
        name="Horizonte.app",
        icon=str(ROOT / "build" / "horizonte.icns"),
        bundle_identifier="horizonte",
        version=VERSION,
        info_plist={"CFBundleDocumentTypes": [document], "NSHighResolutionCapable": True},
    )
