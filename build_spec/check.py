"""dev.py check frozen | linux | windows | fresh [test arguments]: tries Horizonte as a user would get it."""

import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from build_spec import debian, linux, windows, wine
from build_spec.dev import install_system_packages
from build_spec.fresh import check_fresh
from build_spec.tools import BUILD, output, require, run, wait_for
from core.solvers import processor

SCENARIO = '{"format": "horizonte-scenario", "version": 1, "model": "treatment-delay"}'


def _offline() -> list[str]:
    """A command prefix that takes away the network, where this user may make a namespace."""
    for prefix in (["unshare", "--net"], ["unshare", "--net", "--map-root-user"]):
        if shutil.which("unshare") and subprocess.run([*prefix, "true"], capture_output=True).returncode == 0:
            return prefix
    print("No network namespace can be made here; running without one.")
    return []


def check_frozen() -> None:
    """Freezes the Linux program and runs its self-check with no network and a new home folder.

    The second round is as on an older processor, which cannot use the shipped kernels.
    """
    linux.freeze()
    with tempfile.TemporaryDirectory(prefix="José Pérez ") as home:
        for older in ([], ["NUMBA_CPU_NAME=generic"]):
            settings = [f"HOME={home}", "LANG=C.UTF-8", *older]
            run(*_offline(), "env", "-i", *settings, linux.PROGRAM / "horizonte", "self-check")
            _require_compiling(Path(home), is_older=bool(older))


def _require_compiling(home: Path, is_older: bool) -> None:
    compiled = [path.name for path in home.rglob("kernels/*") if "_internal" not in path.parts]
    if is_older or not processor.has_level():
        require(compiled, "kernels are compiled and cached for the user")
    else:
        require(not compiled, f"the shipped kernels are all it needs {compiled or ''}")


def check_linux() -> None:
    """The package and the archive in a clean Debian without Python, as a user who cannot write to them. Needs root."""
    root = debian.clean_root("debian")
    for made in (linux.PACKAGE, linux.ARCHIVE):
        shutil.copy(made, root / "tmp")

    def inside(script: str, *prefix: str) -> None:
        run(*prefix, *debian.inside(root, script))

    install = "DEBIAN_FRONTEND=noninteractive apt-get install -qy --no-install-recommends >/dev/null"
    inside(f"apt-get update -qq; {install} /tmp/{linux.PACKAGE.name}")
    require(not list(root.glob("usr/bin/python*")), "the root has no Python")
    # Before anything else is installed that could supply a dependency which the package forgot.
    inside("! ldd /opt/horizonte/_internal/PySide6/Qt/plugins/platforms/libqxcb.so | grep 'not found'")
    inside("useradd --create-home --home-dir '/home/José Pérez' jose; su jose -c 'horizonte self-check'", *_offline())
    inside(f"{install} xvfb xauth desktop-file-utils shared-mime-info")
    inside("desktop-file-validate /usr/share/applications/horizonte.desktop; grep horizonte /usr/share/mime/globs")
    inside(f"cd /srv; tar xf /tmp/{linux.ARCHIVE.name}")
    for program in ("horizonte", "/srv/horizonte/horizonte"):
        inside(f"su jose -c 'LANG=C.UTF-8 xvfb-run -a {program} self-check'", *_offline())
    inside("dpkg --purge horizonte; test ! -e /opt/horizonte")


def check_windows() -> None:
    """Under a fresh Wine prefix: install, open a file by its type, self-check, upgrade, uninstall."""
    install_system_packages(["xdotool", "imagemagick"])
    with wine.fresh_prefix("check", user="José Pérez") as environment:

        def windows_run(*words: object) -> None:
            require(wine.run_program(environment, *words) == 0, "it ended well")

        windows_run(windows.INSTALLER, "/S")
        drive = Path(environment["WINEPREFIX"]) / "drive_c"
        program = next(drive.glob("users/*/AppData/Local/Programs/Horizonte"))
        require(
            list(drive.rglob("Horizonte.lnk")), f"installed in {program.relative_to(drive)}, with a Start-menu entry"
        )
        windows_run(program / "horizonte-cli.exe", "self-check")

        scenario = program / "Año 2027.horizonte"
        scenario.write_text(SCENARIO)
        # Windows merges the user's file types with the machine's. Wine 8 reads only the machine's.
        windows_run("reg", "copy", r"HKCU\Software\Classes", r"HKLM\Software\Classes", "/s", "/f")
        windows_run("start", "/unix", scenario)
        wait_for(
            lambda: output("xdotool", "search", "--name", "2027.horizonte", environment=environment),
            "a double-click opens the file",
        )
        _require_compiling(drive / "users", is_older=False)
        time.sleep(15)
        run("import", "-window", "root", BUILD / "windows" / "screenshot.png", environment=environment)
        refused = wine.run_program(environment, windows.INSTALLER, "/S")
        require(refused and (program / "_internal").exists(), "no upgrade while the program runs")
        output("wineserver", "--kill", environment=environment)
        run("wineserver", "--wait", environment=environment)

        (program / "_internal" / "left-by-an-old-version.dll").touch()
        windows_run(windows.INSTALLER, "/S")
        require(not list(program.rglob("left-by-*")), "an upgrade leaves no old files")
        older = {**environment, "NUMBA_CPU_NAME": "generic"}
        printed = output("wine", program / "horizonte-cli.exe", "run", scenario, "--language=en", environment=older)
        require("7.23" in printed, "it still runs, as on an older processor too")
        _require_compiling(drive / "users", is_older=True)

        windows_run(program / "uninstall.exe", "/S")
        run("wineserver", "--wait", environment=environment)
        require(list(program.iterdir()) == [scenario], "uninstalling leaves the scenario and nothing else")
        require(
            "Horizonte" not in output("wine", "reg", "query", r"HKCU\Software\Classes", "/s", environment=environment),
            "the file type is gone",
        )
    print(f"Look at {BUILD / 'windows' / 'screenshot.png'}")


if __name__ == "__main__":
    checks = {"frozen": check_frozen, "linux": check_linux, "windows": check_windows}
    match sys.argv[1:]:
        case ["fresh", *test_arguments]:
            check_fresh(test_arguments)
        case [name] if name in checks:
            checks[name]()
        case _:
            sys.exit(__doc__)
